"""Stage 1: which vehicles are hooked, and how many trips each rig makes on each lane.

A column is a whole tour, so that every vehicle comes home. master.py has the model, and pricing.py finds its columns
and proves the bound; generation.py takes turns between the two. dive.py and integer.py then choose whole tours.
"""
