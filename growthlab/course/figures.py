"""How a lesson shows things: one look, a description with each figure, and no early answers."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..plots.output import caption, picture, png
from ..plots.style import STYLE
from .messages import on_a_click
from .real_data import WithoutData
from .slips import name_slips


def use_course_style() -> None:
    """Give matplotlib the course's colour-blind-safe colours and its sizes.

    In a notebook, the usual slips and any ``DataError`` are then explained in a few lines, and a
    cell marked ``# Real data: NAME`` does nothing if those data cannot be had.

    Returns
    -------
    None
        The style holds for every later figure.

    Examples
    --------
    >>> import growthlab as gl
    >>> gl.course.use_course_style()
    """
    import matplotlib.style
    from IPython import get_ipython

    matplotlib.style.use(STYLE)
    shell: Any = get_ipython()
    if shell and not any(isinstance(each, WithoutData) for each in shell.ast_transformers):
        shell.ast_transformers.append(without_data := WithoutData())
        shell.events.register("pre_run_cell", without_data.before_cell)
        name_slips(shell)
        np.set_printoptions(legacy="1.25")  # 2.5, and not np.float64(2.5)
        shell.run_line_magic("precision", "%.7g")  # the last digits differ between machines


def show(description: str) -> None:
    """Show the current figure with a caption, and close it.

    The caption is also the figure's alt text, for those who use a screen reader.

    Parameters
    ----------
    description : str
        A sentence or two that say what the figure shows.

    Returns
    -------
    None
        The figure appears beneath the cell.

    Examples
    --------
    >>> import growthlab as gl
    >>> from IPython.utils.capture import capture_output
    >>> ax = gl.read(gl.datasets.path("simulated_carp")).fit().plot()
    >>> with capture_output():  # in a notebook, leave this line out
    ...     gl.course.show("Simulated carp, with their growth curve.")
    """
    import matplotlib.pyplot as plt
    from IPython.display import display

    figure = plt.gcf()
    plt.close(figure)
    data, metadata = picture(png(figure), description)
    display(data, metadata=metadata, raw=True)
    # JupyterLab drops alt text from images, so the caption is what a screen reader gets there.
    display({"text/html": caption(description), "text/plain": description}, raw=True)


def reveal(label: str, result: Any) -> None:
    """Show a result only when its label is clicked, because it gives an exercise away.

    Parameters
    ----------
    label : str
        The words to click on.
    result : Result or pandas.DataFrame
        What is hidden. Anything that a notebook shows as HTML will do.

    Returns
    -------
    None
        The label appears beneath the cell.

    Examples
    --------
    >>> import growthlab as gl
    >>> from IPython.utils.capture import capture_output
    >>> fit = gl.read(gl.datasets.path("simulated_carp")).fit()
    >>> with capture_output():  # in a notebook, leave this line out
    ...     gl.course.reveal("Show the fit to the simulated carp", fit)
    """
    from IPython.display import display

    html = on_a_click(label, result._repr_html_())
    display({"text/html": html, "text/plain": repr(result)}, raw=True)
