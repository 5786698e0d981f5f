import secrets

from django.db import transaction

from attnweb.accounts.models import User
from attnweb.accounts.services import create_user
from attnweb.core.files import scratch_folder
from attnweb.demo.folder import write_demo_folder
from attnweb.imports.services import import_folder

USER_NAME = "demo"
STUDY_NAME = "Demo: a simulated audience"
DESCRIPTION = (
    "No person was recorded. The simulated viewers attend more during “Watch the hands” and "
    "“Test flight”, and less during “The small print”. This is no evidence of accuracy."
)


@transaction.atomic
def load_demo() -> str | None:
    """Makes the demo account and study if they are missing.

    Returns a new password, since only its hash is stored; or None if someone chose their own.
    """
    password = secrets.token_urlsafe(9)
    user = User.objects.filter(username=USER_NAME).first()
    if user is None:
        user = create_user(name=USER_NAME, password=None)
    generated = not user.has_usable_password() or user.password == user.generated_password
    if generated:
        user.set_password(password)
        user.generated_password = user.password
        user.save()
    if not user.memberships.filter(study__simulated=True).exists():
        with scratch_folder() as folder:
            write_demo_folder(folder)
            import_folder(folder, owner=user, name=STUDY_NAME, description=DESCRIPTION)
    return password if generated else None
