"""Planning from a schedule that exists: pins, frozen work, few changes and stable driver IDs."""
