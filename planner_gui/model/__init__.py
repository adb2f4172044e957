"""Immutable values of the trade: clock, network, loads, work rules and schedules. No files, no Qt."""
