"""The parts of handing in that are ordinary forms."""

import secrets
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from labs.forms.files import file_input
from labs.models import Submission
from labs.sheets.grids.files import LARGEST_FILE
from labs.sheets.grids.grid import storable


class WrittenForm(forms.ModelForm[Submission]):
    token = forms.CharField(
        widget=forms.HiddenInput, required=False, max_length=64, initial=secrets.token_urlsafe
    )

    class Meta:
        model = Submission
        fields = list(Submission.WRITTEN_PARTS)
        widgets = {part: forms.Textarea({"rows": 4}) for part in Submission.WRITTEN_PARTS}


class UploadForm(forms.Form):
    file = forms.FileField(
        label=_("Your spreadsheet"),
        required=False,
        allow_empty_file=True,
        widget=file_input(LARGEST_FILE),
        help_text=_("xlsx, xls, ods or CSV, up to 10 MB."),
    )
    pasted = forms.CharField(
        label=_("Or paste its cells, headers included"),
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 3, "spellcheck": "false", "wrap": "off"}),
    )

    def clean(self) -> dict[str, Any]:
        cleaned = self.cleaned_data
        if file := cleaned.get("file"):
            return {"name": storable(file.name), "content": file.read(LARGEST_FILE + 1)}
        if cleaned.get("pasted", "").strip():
            return {"name": "pasted.tsv", "content": storable(cleaned["pasted"]).encode()}
        raise forms.ValidationError(_("Choose a file, or paste some cells."))


class LayoutForm(forms.Form):
    ask_its_steps = forms.BooleanField(
        label=_("Ask for the calculations that this sheet has a column for, and no others"),
        required=False,
    )
    make_bench = forms.BooleanField(
        label=_("Make a bench from this sheet, and mark against it"), required=False
    )
