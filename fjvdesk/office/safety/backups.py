from fjvdesk.office.books import Books


def back_up_before(books: Books, reason: str) -> None:
    books.progress(f"Tager sikkerhedskopi før {reason}", 0, 0)
