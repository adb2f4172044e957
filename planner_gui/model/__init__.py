"""The immutable values that all layers share: clock, network, loads, work rules and schedules. No files, no Qt."""
