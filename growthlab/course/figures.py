"""Figures in lessons: one look, and a description with each."""

from ..plots.output import caption, picture, png
from ..plots.style import STYLE
from .slips import name_slips


def use_course_style() -> None:
    """Give matplotlib the course's colour-blind-safe colours and its sizes.

    In a notebook, the usual slips and any `DataError` are then explained in a few lines.
    """
    import matplotlib.style

    matplotlib.style.use(STYLE)
    name_slips()


def show(description: str) -> None:
    """Show the current figure, with its description as alt text and as a caption."""
    import matplotlib.pyplot as plt
    from IPython.display import display

    figure = plt.gcf()
    plt.close(figure)
    data, metadata = picture(png(figure), description)
    display(data, metadata=metadata, raw=True)
    # JupyterLab drops alt text from images, so the caption is what a screen reader gets there.
    display({"text/html": caption(description), "text/plain": description}, raw=True)
