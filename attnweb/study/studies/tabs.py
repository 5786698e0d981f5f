"""Each app's config lists the tabs that it adds, as `study_tabs` and `video_tabs`."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Tab:
    """`url_name` takes the study's or video's id. `role` is the least role that sees the tab.

    Tabs with the same `group` stand in a second row, behind one tab of that name.
    """

    order: int
    title: str
    url_name: str
    role: str = "designer"
    group: str = ""
