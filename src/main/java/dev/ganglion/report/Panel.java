package dev.ganglion.report;

/** A track with its place in a timeline. The height is in pixels. */
record Panel(Panel.Role role, Track track, int height) {
  /** What a panel is for. Panels stand in this order. */
  enum Role {
    SIGNAL(Width.FULL, 110, true),
    STATES(Width.FULL, 30, true),
    OUTPUT(Width.FULL, 90, true),
    DIFFERENCE(Width.FULL, 130, true),
    SCORE(Width.FULL, 130, false),
    SPIKES(Width.FULL, 300, false),
    RATES(Width.FULL, 130, false),
    WEIGHTS(Width.FULL, 150, false),
    ACTIVITY(Width.HALF, 90, false);

    final Width width;
    final int height;
    final boolean inCloseUp;

    Role(Width width, int height, boolean inCloseUp) {
      this.width = width;
      this.height = height;
      this.inCloseUp = inCloseUp;
    }
  }

  Panel(Role role, Track track) {
    this(role, track, role.height);
  }
}
