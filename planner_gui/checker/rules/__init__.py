"""The rules, by kind. `checker/catalogue.py` lists them."""
