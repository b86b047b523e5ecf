"""What the package raises and warns of."""


class GanglionError(Exception):
    """The base of Ganglion's errors."""


class InputError(GanglionError, ValueError):
    """A circuit, signal or option that cannot be used. The message names the place and cause."""


class SimulationError(GanglionError, RuntimeError):
    """A simulation failed, as when a value grows without bound or a block does not settle."""


class JavaError(GanglionError, RuntimeError):
    """Java is missing, too old, or would not start."""


class Notice(UserWarning):
    """Something that Ganglion left out, bridged or chose for you."""
