"""Changing what is printed around every order."""

import struct
from base64 import b64encode
from typing import Any

from django.core.exceptions import ValidationError
from typst import TypstError

from contracts.models import Letterhead
from contracts.printing.typesetting import check_image
from gdplanner import limits
from gdplanner.accounts.models import User
from gdplanner.accounts.roles import Right, require

_PNG, _JPEG = b"\x89PNG\r\n\x1a\n", b"\xff\xd8\xff"
_MOST_PIXELS = 16_000_000  # a PNG is unpacked for every PDF


def current_letterhead() -> Letterhead:
    return Letterhead.objects.order_by("pk").last() or Letterhead()


def logo_as_url(letterhead: Letterhead) -> str:
    """For an <img>. It is empty if there is no logo."""
    if not (logo := bytes(letterhead.logo)):
        return ""
    kind = "png" if logo.startswith(_PNG) else "jpeg"
    return f"data:image/{kind};base64,{b64encode(logo).decode()}"


def change_letterhead(*, actor: User | None, **values: Any) -> None:
    """What is left out stays. Accepted versions keep the letterhead that they had."""
    require(actor, Right.ADMINISTER)
    if values.get("logo"):
        _check_logo(values["logo"])
    was = current_letterhead()
    kept = {name: getattr(was, name) for name in ("address", "terms", "logo", "paper")}
    Letterhead.objects.create(**kept | values)


def _check_logo(logo: bytes) -> None:
    if not logo.startswith((_PNG, _JPEG)):
        raise ValidationError({"logo": "The logo must be a PNG or a JPEG file."})
    if len(logo) > limits.LOGO_BYTES:
        raise ValidationError({"logo": f"The limit is {limits.LOGO_BYTES >> 20} MB for a logo."})
    width, height = struct.unpack(">II", logo[16:24].ljust(8, b"\0"))
    if logo.startswith(_PNG) and width * height > _MOST_PIXELS:
        raise ValidationError({"logo": f"At {width:,} by {height:,} pixels, it is too large."})
    try:
        check_image(logo)
    except TypstError as error:
        raise ValidationError({"logo": "The picture is damaged. Save it again."}) from error
