"""The proof that every krone is asked for once. See docs/money-proof.md."""
