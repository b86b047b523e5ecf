"""Brian 2's models of the networks that the engine was not tuned on."""

import brian2 as b2
from mirror import Mirror


def polychronous(mirror: Mirror) -> None:
    """untuned-a.json. The reset is moved before the synapses, where Ganglion has it."""
    cells = mirror.neurons(
        ["E", "I"],
        """dv/dt = (0.04 * v**2 + 5 * v + 140 - u + kick) / ms : 1
           du/dt = a * (0.2 * v - u) / ms : 1
           kick = 40 * int(rand() < 0.0005) : 1 (constant over dt)
           a : 1 (constant)
           d : 1 (constant)""",
        threshold="v >= 30",
        reset="v = -65; u += d",
        method="euler",
    )
    cells.resetter["spike"].when = "before_synapses"
    cells.a = [0.02] * 800 + [0.1] * 200
    cells.d = [8] * 800 + [2] * 200
    mirror.synapses(
        ["ee"],
        cells,
        cells,
        model="""w : 1
                 dearly/dt = -early / (20 * ms) : 1 (event-driven)
                 dlate/dt = -late / (20 * ms) : 1 (event-driven)""",
        on_pre="v += w; early += 1; w = clip(w - 0.12 * late, 0, 10)",
        on_post="late += 1; w = clip(w + 0.1 * early, 0, 10)",
    )
    mirror.synapses(["ei"], cells, cells, on_pre="v += 6")
    mirror.synapses(["ie"], cells, cells, on_pre="v -= 5", delay=1 * b2.ms)


def morris_lecar(mirror: Mirror) -> None:
    """untuned-b.json."""
    cells = mirror.neurons(
        ["cells"],
        """dv/dt = (bias + calcium + 8*n*(-84 - v) + 2*(-60 - v) + g*(-80 - v)) / (20 * ms) : 1
           dn/dt = ((1 + tanh((v - 12) / 17.4)) / 2 - n) * cosh((v - 12) / 34.8) / (15 * ms) : 1
           ds/dt = ((1 - s) / (1 + exp(-v / 2)) - s / 10) / ms : 1
           calcium = 2 * (1 + tanh((v + 1.2) / 18)) * (120 - v) : 1
           bias : 1 (constant)
           g : 1""",
        threshold="v > 0",
        refractory=30 * b2.ms,
        method="euler",
    )
    graded = "w : 1 (constant)\ng_post = w * s_pre : 1 (summed)"
    mirror.synapses(["inhibition"], cells, cells, model=graded)


MODELS = {"untuned-a": polychronous, "untuned-b": morris_lecar}
