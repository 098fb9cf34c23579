"""Reminders, interest, shut-offs, payment plans and deposits."""
