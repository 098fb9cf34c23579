"""The customer page, and notes and attachments wherever they are shown."""
