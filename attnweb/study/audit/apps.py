from django.apps import AppConfig

from attnweb.study.studies.tabs import Tab


class AuditConfig(AppConfig):
    name = "attnweb.study.audit"
    study_tabs = [Tab(53, "Audit log", "audit:log", "owner", group="Settings")]
