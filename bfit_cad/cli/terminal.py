"""Lays out any result for the terminal."""

from typing import Any

from bfit_cad.fits.callouts.callout import Notation


def render(name: str, notation: Notation, **values: Any) -> str:
    """Return the text of `result` by the template `name`.

    A fit and a model's seats are laid out in code, since loading the template engine is slow beside their commands.
    """
    if name == "fit":
        from bfit_cad.cli.fit_text import fit_text

        return fit_text(values["result"], notation, values["out"], values["files"])
    if name == "seats":
        from bfit_cad.cli.seats_text import seats_text

        return seats_text(values["result"])
    from bfit_cad.cli.from_templates import filled_template

    return filled_template(name, notation, **values)
