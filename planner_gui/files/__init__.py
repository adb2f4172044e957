"""Workbooks in and out: one table reader, one safe writer, and the sheets declared on top of them."""
