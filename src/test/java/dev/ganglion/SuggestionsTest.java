package dev.ganglion;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class SuggestionsTest {
  @Test
  void suggestsANearName() {
    assertThat(Suggestions.hint("eror", List.of("x", "error")))
        .isEqualTo(" (did you mean \"error\"?)");
  }

  @Test
  void listsTheNamesWhenNoneIsNear() {
    assertThat(Suggestions.hint("q", List.of("x", "error"))).isEqualTo(" (known: x, error)");
  }
}
