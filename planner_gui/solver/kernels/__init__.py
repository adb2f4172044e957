"""All compiled code. A kernel allocates nothing: its arrays are handed to it."""
