"""Fills the gaps of a schedule that lists only its legs. A day is legal if some way of filling them is."""
