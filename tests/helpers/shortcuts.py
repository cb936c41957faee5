"""Work that the tests would repeat, or never look at. `--full` takes none of these shortcuts.

A test that watches such work being done, or changes how it is done, is marked `no_shortcuts`.
"""

import pickle
from collections import OrderedDict

from colsurf.building import design_batch, runner
from colsurf.files import replacing
from colsurf.report import calculation, pages
from colsurf.surface import build, sources

_MAX_SURFACES = 32  # each holds about 10 MB
_SURFACES = OrderedDict()

_build = build.build
_design = design_batch._Design.run
_picture = calculation.picture
_pictures = calculation.Calculation.pictures
_usable_cores = runner.usable_cores


def take(patch, folder):
    """Designs are kept in `folder`, which pytest's workers share."""
    patch.setattr(build, "build", _built_once)
    patch.setattr(sources, "build", _built_once)
    patch.setattr(design_batch._Design, "run", lambda design, cache: _designed_once(design, cache, folder))
    patch.setattr(calculation.Calculation, "pictures", lambda _: [])
    patch.setattr(calculation, "picture", _blank_picture)
    patch.setattr(runner, "usable_cores", lambda: 1)  # another process would not share what it builds


def plot_reports(patch):
    """A report's figures are plotted, though not yet turned into pixels."""
    patch.setattr(calculation.Calculation, "pictures", _pictures)


def undo(patch):
    plot_reports(patch)
    patch.setattr(build, "build", _build)
    patch.setattr(sources, "build", _build)
    patch.setattr(design_batch._Design, "run", _design)
    patch.setattr(calculation, "picture", _picture)
    patch.setattr(runner, "usable_cores", _usable_cores)


def _built_once(section, kernel, tolerance):
    key = build.cache_key(section, kernel, tolerance)
    built = _SURFACES.pop(key, None) or _build(section, kernel, tolerance)
    _SURFACES[key] = built
    if len(_SURFACES) > _MAX_SURFACES:
        _SURFACES.popitem(last=False)
    return built._replace(contents=built.contents._replace(section=section))


def _designed_once(design, cache, folder):
    digest = design.digest()
    if digest is None:
        return _design(design, cache)
    path = folder / f"{design.job.section.fingerprint}-{digest}.pickle"
    if path.exists():
        return pickle.loads(path.read_bytes())
    outcome = _design(design, cache)
    with replacing(path, durable=False) as scratch:
        scratch.write_bytes(pickle.dumps(outcome))
    return outcome


def _blank_picture(caption, figure):
    return pages.Picture(caption, "data:image/png;base64,")
