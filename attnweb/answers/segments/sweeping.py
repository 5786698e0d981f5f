from attnweb.answers.segments.measuring import measure_next


def sweep() -> None:
    """Takes up videos that an earlier release stored."""
    measure_next()
