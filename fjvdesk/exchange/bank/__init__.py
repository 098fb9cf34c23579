"""The bank's files: statements and advices that come in, and transfers that go out."""
