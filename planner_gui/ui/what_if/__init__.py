"""The What if, Advice and Slack tabs, and two schedules side by side."""
