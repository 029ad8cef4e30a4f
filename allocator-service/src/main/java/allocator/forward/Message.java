package allocator.forward;

import static java.nio.charset.StandardCharsets.UTF_8;

import allocator.wire.json.FlatJson;
import java.security.MessageDigest;
import java.util.HexFormat;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * What is posted for one record.
 *
 * @param id the same each time that the record is sent
 * @param body the record as flat JSON
 */
record Message(String id, String body) {
  /**
   * A restored topic fills the same offsets again, so the id also rests on the record's time and
   * bytes. As a hash it holds no full stop, which parts the fields of what is signed.
   */
  static Message of(ConsumerRecord<byte[], byte[]> record, Object envelope) {
    MessageDigest digest = DigestUtils.getSha256Digest();
    String place =
        record.topic()
            + " "
            + record.partition()
            + " "
            + record.offset()
            + " "
            + record.timestamp();
    digest.update((place + " ").getBytes(UTF_8));
    return new Message(
        "msg_" + HexFormat.of().formatHex(digest.digest(record.value()), 0, 16),
        FlatJson.line(FlatJson.toJson(envelope)));
  }
}
