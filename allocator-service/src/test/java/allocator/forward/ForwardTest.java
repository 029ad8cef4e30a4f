package allocator.forward;

import static org.assertj.core.api.Assertions.assertThat;

import allocator.cli.Cli;
import allocator.wire.Topic;
import allocator.wire.json.FlatJson;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ForwardTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "120 | PT2M",
        "Mon, 02 Mar 2026 08:00:30 GMT | PT30S",
        "Mon, 02 Mar 2026 07:00:00 GMT | PT0S",
        "99999999999999999999999 | P1D",
        "-5 | PT0S",
        "soon | PT0S"
      })
  void retryAfterIsSecondsOrADate(String header, Duration pause) {
    assertThat(Pauses.askedFor(header, Instant.parse("2026-03-02T08:00:00Z"))).isEqualTo(pause);
  }

  @Test
  void pausesDoubleUpToAMinute() {
    assertThat(Pauses.after(1).toMillis()).isBetween(200L, 250L);
    assertThat(Pauses.after(3).toMillis()).isBetween(800L, 1_000L);
    assertThat(Pauses.after(Integer.MAX_VALUE).toSeconds()).isBetween(48L, 60L);
  }

  @Test
  void anIdIsTheSameOnlyForTheSameRecordAndNotForAnotherAtItsOffset() {
    assertThat(idOf(7, 1_000, 1)).isEqualTo(idOf(7, 1_000, 1)).matches("msg_[0-9a-f]{32}");
    assertThat(List.of(idOf(7, 1_000, 1), idOf(8, 1_000, 1), idOf(7, 2_000, 1), idOf(7, 1_000, 2)))
        .doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "outcomes | http://127.0.0.1/ | '' | ALLOCATOR_WEBHOOK_SECRET is missing",
        "outcomes | http://127.0.0.1/ | whsec_ | ALLOCATOR_WEBHOOK_SECRET is empty",
        "outcomes | http://127.0.0.1/ | whsec_hidden!! | ALLOCATOR_WEBHOOK_SECRET is not base64",
        "outcomes | ftp://me:hidden@127.0.0.1/ | whsec_AAAA | --to is not an http or https URL",
        "outcomes | http://me:hidden word@127.0.0.1/ | whsec_AAAA | --to is malformed at character",
        "outcomes | http://me:hidden@@127.0.0.1/ | whsec_AAAA | --to is a URL with no valid host",
        "journal | http://127.0.0.1/ | whsec_AAAA | expected assignments or outcomes"
      })
  void badInputIsRefusedAndNoSecretIsShown(String topic, String url, String secret, String words) {
    Cli refused =
        Cli.run(
            Map.of("ALLOCATOR_WEBHOOK_SECRET", secret), new byte[0], "forward", topic, "--to", url);

    refused.fails(2, words);
    assertThat(refused.err()).doesNotContain("hidden", "ignoring");
  }

  private static String idOf(long offset, long time, int content) {
    byte[] value = {(byte) content};
    String json = ForwardIT.cancelled("a.b", "t").replace('\'', '"');
    return Message.of(
            new ConsumerRecord<>(
                "sensing.outcomes",
                0,
                offset,
                time,
                TimestampType.CREATE_TIME,
                1,
                1,
                value,
                value,
                new RecordHeaders(),
                Optional.empty()),
            FlatJson.toEnvelope(Topic.OUTCOMES.schema(), Cli.parse(json)))
        .id();
  }
}
