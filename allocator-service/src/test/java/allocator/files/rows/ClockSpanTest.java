package allocator.files.rows;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ClockSpanTest {
  @ParameterizedTest
  @CsvSource({
    "12-1pm, 12:00pm, 1:00pm",
    "11-1 p.m., 11:00am, 1:00pm",
    "11:30-12pm, 11:30am, 12:00pm",
    "11am-1, 11:00am, 1:00pm",
    "12.00–12.30, 12:00, 12:30",
    "12:30 - 1:00, 12:30, 1:00pm",
    "23:45 to 00:15, 23:45, 00:15",
    "12h00-12h30, 12h00, 12h30"
  })
  void aBreakIsReadAsPeopleWriteIt(String cell, String from, String to) {
    assertThat(ClockSpan.parse(cell)).isEqualTo(new ClockSpan(from, to));
  }

  @ParameterizedTest
  @ValueSource(strings = {"30-45", "30", "2026-03-02", "half-day"})
  void otherTextIsNoSpan(String cell) {
    assertThat(ClockSpan.parse(cell)).isNull();
  }
}
