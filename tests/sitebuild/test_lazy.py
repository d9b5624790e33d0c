import pytest

from sitebuild.downloads import unzip
from sitebuild.lazy import made_lazy
from sitebuild.runtime import shipped_wheels
from sitebuild.workspace import BuildError
from tests.support.pyodide import run_under_pyodide


def test_the_site_imports_a_widget_only_when_it_is_asked_for():
    result = run_under_pyodide(
        """
import sys
import panel, panel.io.state
watched = ("panel.widgets.slider", "bokeh.models.widgets.tables", "yaml")
before = [name in sys.modules for name in watched]
from bokeh.models import DataTable
from bokeh.core.templates import SCRIPT_TAG
result = {
    "before": before,
    "origins": [panel.widgets.FloatSlider.__module__, DataTable.__module__],
    "state": type(panel.io.state).__name__,
    "template": SCRIPT_TAG.render(js_code="here()"),
    "invented": hasattr(panel, "no_such_name"),
}
"""
    )
    assert result["before"] == [False, False, False]
    assert result["origins"] == ["panel.widgets.slider", "bokeh.models.widgets.tables"]
    assert result["state"] == "_state"
    assert "here()" in result["template"]
    assert not result["invented"]


def test_an_upgrade_that_an_edit_no_longer_fits_stops_the_build():
    files = {name: data for w in shipped_wheels().values() for name, data in unzip(w).items()}
    with pytest.raises(BuildError, match=r"bokeh/settings\.py no longer has"):
        made_lazy(files | {"bokeh/settings.py": b"from yaml import load"})
