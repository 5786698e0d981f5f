from django import forms

from attnweb.study.studies.models import Role

ROLES = {
    Role.DESIGNER: "Designer: manages videos, and sees audiences but never one viewer",
    Role.RESEARCHER: "Researcher: also sees and exports each viewer's data",
    Role.OWNER: "Owner: also manages the team, and can delete the study",
}


class InvitationForm(forms.Form):
    email = forms.EmailField(
        label="E-mail address",
        max_length=254,
        required=False,
        help_text="Left empty, you pass the link on yourself.",
    )
    role = forms.ChoiceField(choices=ROLES, initial=Role.DESIGNER, widget=forms.RadioSelect)


class RoleForm(forms.Form):
    role = forms.ChoiceField(choices=Role)
