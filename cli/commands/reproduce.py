"""`cliquefold reproduce`"""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from cliquefold.cli.shared.options import RUNS, DryRun, Jobs, Old, Out, Scheduler
from cliquefold.experiments.plans import PLANS, Plan
from cliquefold.experiments.run.options import OldRecords, Scale
from cliquefold.kernels.errors import ParameterError, unknown_name


def reproduce(
    scale: Annotated[
        Scale, typer.Option(case_sensitive=False, help="Minutes, or the CPGC paper's whole grid.")
    ] = Scale.QUICK,
    graph: Annotated[
        list[Path] | None, typer.Option(metavar="FILE", help="Measure this graph too. Repeatable.")
    ] = None,
    figure: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Run only what this figure needs. Repeatable."),
    ] = None,
    listing: Annotated[bool, typer.Option("--list", help="Name the figures, and stop.")] = False,
    out: Out = None,
    jobs: Jobs = 1,
    scheduler: Scheduler = None,
    dry_run: DryRun = False,
    old_records: Old = None,
) -> None:
    """Run the papers' experiments and draw their figures.

    Example: cliquefold reproduce --figure fig5-dinitz
    """
    if listing:
        _list_figures()
        return
    from cliquefold.cli.shared.sweeping import sweep
    from cliquefold.experiments.spec.reader import SHIPPED_SPECS, load_spec

    files = [str(path.absolute()) for path in graph or []]
    plans = [_plan(name, scale) for name in figure or []]
    sweeps = {name for plan in plans for name in plan.sweeps} | ({"real"} if files else set())
    spec = load_spec(SHIPPED_SPECS / f"{scale}.toml", {"real": files}, sweeps if plans else None)
    if plans:
        cells = [c for c in spec.cells if c.source.path or any(plan.needs(c) for plan in plans)]
        spec = replace(spec, cells=cells, is_part=True)
    # The main job must work after every change of code, and its quick records are cheap.
    is_main_job = out is None and scale is Scale.QUICK
    old_records = old_records or (OldRecords.REDO if is_main_job else OldRecords.REFUSE)
    sweep(spec, out or RUNS / scale, jobs, scheduler, dry_run, old_records)


def _plan(name: str, scale: Scale) -> Plan:
    if (plan := PLANS.get(name.strip().lower())) is None:
        raise unknown_name("figure", name, PLANS)
    if scale is Scale.QUICK and not plan.seconds[0]:
        raise ParameterError(f"{name} is of the large graphs, so it needs --scale paper")
    return plan


def _list_figures() -> None:
    def about(seconds: int) -> str:
        return "-" if not seconds else f"{seconds} s" if seconds < 60 else f"{seconds / 60:.0f} min"

    print(f"{'figure':<27}{'paper':<24}{'--scale quick':>13}{'--scale paper':>15}")
    for name, plan in PLANS.items():
        print(f"{name:<27}{plan.paper:<24}{about(plan.seconds[0]):>13}{about(plan.seconds[1]):>15}")
    print("Times are rough, for two cores. A first run also compiles, for a minute or two.")
