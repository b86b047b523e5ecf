package dev.ganglion.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ganglion.InputException;
import dev.ganglion.internal.Message;
import org.junit.jupiter.api.Test;

class MessageTest {
  @Test
  void onlyTheCommandLineSpeaksOfFlagsAlsoInAWrappedError() {
    InputException inner =
        Message.of("give %s or %s", Message.setting("sampleRate"), Message.setting("skip", 2))
            .error();
    InputException outer = Message.of("%s: %s", "100%s.csv", inner).error();
    assertThat(outer).hasMessage("100%s.csv: give the setting sampleRate or skip=2");
    assertThat(Terminal.withFlags(outer.wording()))
        .isEqualTo("100%s.csv: give --sample-rate or --skip 2");
  }
}
