"""The one table of what has moved since a release. `old_paths` keeps all of it importable.

New code uses the present paths. No line here may be removed.
"""

# Old path: present path. A package takes its modules along, unless they have their own line.
MODULES = {
    "analysis.audience.folder": "analysis.folder.output",
    "analysis.events.beats": "analysis.recordings.detectors.beats",
    "analysis.events.blinks": "analysis.recordings.detectors.blinks",
    "analysis.events.bursts": "analysis.recordings.detectors.bursts",
    "analysis.events.detect": "analysis.recordings.detect",
    "analysis.live": "analysis.recordings.browser",
    "analysis.recordings.text.layout": "analysis.tables.layout",
    "analysis.simulation": "analysis.recordings.simulation",
    "attnweb.accounts": "attnweb.base.accounts",
    "attnweb.audit": "attnweb.study.audit",
    "attnweb.backups": "attnweb.base.backups",
    "attnweb.bench": "attnweb.research.bench",
    "attnweb.comparisons": "attnweb.answers.comparisons",
    "attnweb.core": "attnweb.base.core",
    "attnweb.core.tabs": "attnweb.study.studies.tabs",
    "attnweb.events": "attnweb.research.events",
    "attnweb.explore": "attnweb.research.explore",
    "attnweb.exports": "attnweb.answers.exports",
    "attnweb.frozen": "attnweb.scoring.frozen",
    "attnweb.frozen.api": "attnweb.research.frozen_pages.api",
    "attnweb.frozen.scoring": "attnweb.scoring.results.frozen_model",
    "attnweb.frozen.urls": "attnweb.research.frozen_pages.urls",
    "attnweb.frozen.views": "attnweb.research.frozen_pages.views",
    "attnweb.imports": "attnweb.collect.imports",
    "attnweb.jobs": "attnweb.study.jobs",
    "attnweb.lanes": "attnweb.scoring.results",
    "attnweb.lanes.api": "attnweb.scoring.results.lanes_api",
    "attnweb.lanes.services": "attnweb.scoring.results.lanes",
    "attnweb.links": "attnweb.collect.links",
    "attnweb.links.addresses": "attnweb.base.core.addresses",
    "attnweb.live": "attnweb.collect.live",
    "attnweb.moments": "attnweb.answers.moments",
    "attnweb.observer": "attnweb.collect.observer",
    "attnweb.questionnaires": "attnweb.study.questionnaires",
    "attnweb.reports": "attnweb.answers.reports",
    "attnweb.results": "attnweb.scoring.results",
    "attnweb.results.answers": "attnweb.scoring.results.responses",
    "attnweb.results.settings": "attnweb.study.studies.settings",
    "attnweb.results.story": "attnweb.answers.video_page.story",
    "attnweb.results.urls": "attnweb.answers.video_page.urls",
    "attnweb.results.views": "attnweb.answers.video_page.views",
    "attnweb.segments": "attnweb.answers.segments",
    "attnweb.sound": "attnweb.answers.reports",
    "attnweb.sound.api": "attnweb.answers.reports.sound_api",
    "attnweb.sound.services": "attnweb.answers.reports.sound",
    "attnweb.speller": "attnweb.collect.speller",
    "attnweb.states": "attnweb.scoring.states",
    "attnweb.studies": "attnweb.study.studies",
    "attnweb.teams": "attnweb.study.teams",
    "attnweb.uploads": "attnweb.study.uploads",
    "attnweb.videos": "attnweb.study.videos",
    "attnweb.viewings": "attnweb.study.viewings",
}

# The names that have left a module, with their present module or "module:new_name". The key is the
# module's present path, or its last one if nothing is left of it.
NAMES = {
    "analysis.audience.lanes": {"PAIR": "analysis.audience.score_lanes"},
    "analysis.audience.wording": {
        "Scored": "analysis.audience.findings",
        "describe_difference": "analysis.audience.comparison_words",
    },
    "attnweb.scoring.results.audience": {"hide_thin_seconds": "analysis.audience.ensemble"},
    "analysis.audience.tables": dict.fromkeys(["safe_cell", "write_csv"], "analysis.tables"),
    "analysis.evaluation.metrics": {"auc": "analysis.statistics"},
    "analysis.features.heart": dict.fromkeys(
        ["INTERVAL_S", "ODD_INTERVAL"], "analysis.recordings.pulse"
    ),
    "analysis.methods.trace": {"MIN_CHECKED_EPOCHS": "analysis.methods.check"},
    "analysis.recordings.clock": {
        "SETTLE_S": "analysis.recordings.arrivals",
        **dict.fromkeys(["MEASURE_S", "DRIFT_S"], "analysis.recordings.rates"),
    },
    "analysis.recordings.placing": {"unused_name": "analysis.recordings.merging"},
    "analysis.recordings.quality": {"assess": "analysis.recordings.channels"},
    "analysis.recordings.read": {"SHORT_S": "analysis.recordings.cross_check"},
    "analysis.recordings.quality.verdict": {"assess": "analysis.recordings.channels"},
    "analysis.tables.layout": {"UNIT": "analysis.tables.name_rows"},
    "attnweb.base.core.tags": {
        **dict.fromkeys(["FEW_TABS", "has_role", "tabs"], "attnweb.study.studies.tags"),
        "unfinished_jobs": "attnweb.study.jobs.tags",
    },
    "attnweb.core.middleware": {
        "content_security_policy": "csp.middleware:CSPMiddleware",
        "EMPTY_STYLE": "attnweb.settings",
    },
    "attnweb.research.bench.tuning": {"chosen_settings": "attnweb.study.studies.settings"},
    "attnweb.scoring.results.api": {"SessionStory": "attnweb.answers.video_page.api"},
    "attnweb.scoring.results.scheduling": {"forget_sessions": "attnweb.study.studies.changes"},
    "attnweb.scoring.results.scoring": {"CURVES_FORMAT": "attnweb.scoring.results.bundles"},
    "attnweb.scoring.results.serializers": dict.fromkeys(
        ["RemarkSerializer", "StorySerializer"], "attnweb.answers.video_page.api"
    ),
    "attnweb.study.studies.access": {"user_of": "attnweb.base.accounts.services"},
    "attnweb.study.viewings.forms": {"TableForm": "attnweb.study.viewings.reading_form"},
    "attnweb.study.viewings.services": {"CALIBRATION": "analysis.recordings.placing"},
    "attnweb.study.viewings.views": dict.fromkeys(
        ["sessions", "upload"], "attnweb.study.viewings.list_views"
    ),
}
