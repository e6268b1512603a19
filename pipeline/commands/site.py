"""The command for the ground alone."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from wallquake.commands import options as o
from wallquake.commands.console import print_json, print_table, warn
from wallquake.commands.motion_flags import CHANGES, MOTION, takes

if TYPE_CHECKING:
    from wallquake.models.results.site_response import SiteResponse

_SHOWN_PERIODS = (0.1, 0.2, 0.32, 0.5, 1.0, 2.0)


@takes(CHANGES, MOTION)
def site(
    case: o.CaseFile = None,
    foundation: o.Foundation = None,
    rock_depth: o.RockDepth = None,
    base: o.Base = None,
    rayleigh: o.Rayleigh = None,
    time_step: o.TimeStep = None,
    out: Annotated[Path | None, Option(help="Folder for the figure, the surface motion, spectra and profile.")] = None,
    figure: o.FigureFile = None,
    json: o.Json = False,
    **motion: Any,
) -> None:
    """Shake the foundation's layers alone, with no wall."""
    from wallquake.api.shake_site import FILES, shake_site

    settings: dict[str, Any] = {"foundation": foundation, "base": base, "rayleigh": rayleigh, "time_step": time_step}
    found = shake_site(case, out=out, figure=figure, rock_depth=rock_depth, **settings, **motion)
    warn(found.warnings)
    if json:
        print_json(found.summary())
        return
    _show(found)
    if out:
        print(f"Wrote {', '.join(FILES)} to {out}")
    print(f"Wrote {figure}\n" if figure else "" if out else "Give --out FOLDER for the figure and tables.\n", end="")


def _show(found: "SiteResponse") -> None:
    from wallquake.models.results.site_response import PERIODS
    from wallquake.postprocess.wording import number

    rigid = found.case.analysis.base == "rigid"
    print(
        f"{found.depths[-1]:.3g} m of ground, with a first frequency of {found.natural_frequency:.3g} Hz. The input is "
        f"the motion of {'a rigid base at that depth' if rigid else 'an outcrop of the lowest layer'}.",
        *([] if found.water_depth is None else [f"The water table is {found.water_depth:g} m down."]),
        *(f"  {step}" for step in found.motion.steps),
        sep="\n",
    )
    peaks = [("PGA", found.input_pga, found.surface.pga)]
    spectra = zip(PERIODS, *found.spectra, strict=True)
    peaks += [(f"Sa at {at:g} s", given, surface) for at, given, surface in spectra if at in _SHOWN_PERIODS]
    print_table(("", "Input, g", "Surface, g"), [(name, *map(number, values)) for name, *values in peaks])
    rows = []
    for layer in sorted(set(found.layer.tolist())):
        (slices,) = (found.layer == layer).nonzero()
        worst = slices[found.peak_strain[slices].argmax()]
        span = f"{found.depths[slices[0]]:.3g} to {found.depths[slices[-1] + 1]:.3g}"
        values = found.peak_acceleration[slices[0]], 100 * found.peak_strain[worst], found.middles[worst]
        rows.append((span, *map(number, (*values, found.vs[worst], found.softened_vs[worst]))))
    print_table(("Layer, m", "Peak at top, g", "Peak strain, %", "at, m", "Vs there, m/s", "Softened"), rows)
    print(f"The surface's PGA is {found.surface.pga:.3g} g, for {found.input_pga:.3g} g of input.")
