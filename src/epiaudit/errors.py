"""The errors that are reported to the user as a message, with no traceback."""


class EpiauditError(Exception):
    """Something that we were asked to do could not be done; the message says why."""

    def _render_traceback_(self) -> list[str]:
        """What Jupyter shows in place of a traceback."""
        return [f"{type(self).__name__}: {self}"]


class InputError(EpiauditError, ValueError):
    """A formula, file, name or value cannot be used as given."""


class AnalysisError(EpiauditError):
    """The model has no such quantity, or we cannot tell; the message gives the reason."""


class IntegrationError(AnalysisError):
    """The equations could not be integrated over the whole interval."""


class NoDiseaseFreeState(AnalysisError):
    """The model certainly has no disease-free state, and so no R0."""
