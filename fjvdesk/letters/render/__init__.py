"""Drawing documents as PDF."""
