from attnweb.collect.live.sealing import Sealed
from attnweb.collect.observer.notes import place_notes


def heard(change: object) -> None:
    if isinstance(change, Sealed):
        place_notes(change.visit, change.runs)
