"""Kernels that call none of the route search, so that an edit here leaves its compiled code valid."""
