package dev.ganglion.circuit;

import static dev.ganglion.TestCircuits.circuit;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ganglion.InputException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TheoryErrorsTest {
  private static final String NETWORK =
      """
      'parameters': {'rate': 0.1},
      'populations': {'x': {'neuron': 'input', 'size': 3}, 'y': {'neuron': 'instant', 'size': 2, 'drive': 'in'}},
      'synapses': {'W': {'from': 'x', 'to': 'y.in'}, 'x': {'from': 'x', 'to': 'y.in'}},
      """;

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          'closedForm': {'step': ['y = W * W']} => closedForm.step[0]: column 7: cannot multiply 2x3 by 2x3
          'closedForm': {'step': 'y = x.output'} => y is 2x1, but the value is 3x1
          'closedForm': {'step': 'y = W * x'} => "x" names two things; write x.output or x.w
          'closedForm': {'step': 'y = y.in'} => it reads "y.in" but never assigns it
          'closedForm': {'step': 'Y = 1'} => nothing to compare
          'closedForm': {'step': 'x.v = 1'} => "x.v" is an input, so it cannot be assigned
          'closedForm': {'step': 'rate = 1'} => "rate" is a parameter
          'closedForm': {'step': 'y.vv = 1'} => did you mean "y.v"
          'closedForm': {'start': 'm = average(x.v)', 'step': 'y = 1'} => runs over the steps
          'closedForm': {'step': [{'repeat': 'y = 1'}]} => either "times" or "until"
          'closedForm': {'step': [{'times': 1e4, 'repeat': {'times': 1e4, 'repeat': 'y = 1'}}]} => past the limit
          'closedForm': {'algorithm': 'oja', 'step': 'y = 1'} => either a "step" or an "algorithm"
          'closedForm': {'step': 'y = 1', 'tolerance': -1} => must not be negative
          'measures': {'m': 'max(W)'} => measures.m: a measure is one number, but this is 1x3
          'measures': {'a': 'b', 'b': 'a + 1'} => depends on itself: a -> b -> a
          'measures': {'rate': 1} => already in use
          'measures': {'m': 'y.spikeCount'} => "y.spikeCount" has no value here
          'claims': {'always': ['norm(y)']} => claims.always[0]: expected a condition
          'claims': {'finaly': []} => did you mean "finally"
          'matrices': {'A': [[1, 2], [3]]} => the row has 1 numbers, but the first has 2
          'matrices': {'A': 'inv(ones(2))'} => not every entry is a finite number
          'matrices': {'A': {'file': 'absent.npy'}} => matrices.A.file: absent.npy: no such file
          'matrices': {'rate': 1} => also a parameter
          'test': {'step': 'z = 1'} => gives the input "x" no value
          'test': {'step': 'x = y'} => "y" has no value here
          'test': {'steps': 0.5} => expected a whole number
          'segmenter': true => needs an "output"
          """)
  void namesThePlaceAndTheCause(String theory, String message) {
    assertThatThrownBy(() -> circuit(NETWORK + theory))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("my.json:4: ")
        .hasMessageContaining(message);
  }
}
