package allocator.streams.clients;

import static java.util.stream.Collectors.toMap;

import allocator.wire.Cluster;
import allocator.wire.ServiceException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.DescribeTopicsResult;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.SslAuthenticationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Admin calls that end soon, and fail in words that name the broker. */
public final class Admins {
  private static final int TIMEOUT_MILLIS = 8_000;

  private Admins() {}

  public static Admin connect(Cluster cluster) {
    return open(
        cluster,
        () ->
            Admin.create(
                cluster.kafkaSettings(
                    Map.of(
                        "default.api.timeout.ms",
                        TIMEOUT_MILLIS,
                        "request.timeout.ms",
                        TIMEOUT_MILLIS))));
  }

  /** Makes a client of any kind. */
  public static <T> T open(Cluster cluster, Supplier<T> client) {
    try {
      return client.get();
    } catch (KafkaException | IllegalArgumentException | SecurityException e) {
      String why = ServiceException.rootMessage(e);
      // The JAAS parser quotes what it could not read, which may be the password.
      boolean jaas =
          Arrays.stream(ExceptionUtils.getRootCause(e).getStackTrace())
              .anyMatch(frame -> frame.getClassName().contains("Jaas"));
      throw new ServiceException(
          "cannot make a client for "
              + cluster
              + ": "
              + (jaas ? "sasl.jaas.config is missing or malformed" : why));
    }
  }

  public static <T> T await(Cluster cluster, Future<T> call) {
    try {
      return call.get();
    } catch (ExecutionException e) {
      throw explain(cluster, e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new ServiceException("interrupted while asking " + cluster, e);
    }
  }

  public static ServiceException explain(Cluster cluster, Throwable failure) {
    String why = ServiceException.rootMessage(failure);
    if (ServiceException.isDueTo(failure, SslAuthenticationException.class)) {
      return new ServiceException(
          cluster + " failed the TLS handshake (" + why + "); check ssl.truststore.location",
          failure);
    } else if (ServiceException.isDueTo(failure, AuthenticationException.class)) {
      return new ServiceException(
          cluster
              + " refused the credentials ("
              + why
              + "); check the user and password in sasl.jaas.config",
          failure);
    } else if (ServiceException.isDueTo(failure, TimeoutException.class)) {
      return new ServiceException(
          cluster
              + " does not answer; check that it runs ('allocator serve' embeds one), and"
              + " --bootstrap-server and security.protocol",
          failure);
    }
    return new ServiceException(cluster + " refused: " + why, failure);
  }

  /** Returns the number of partitions of each of these topics that exists. */
  static Map<String, Integer> partitionCounts(
      Cluster cluster, Admin admin, Collection<String> topics) {
    return describe(cluster, admin, topics).stream()
        .collect(toMap(TopicDescription::name, topic -> topic.partitions().size()));
  }

  /** Describes each of these topics that exists. */
  public static List<TopicDescription> describe(
      Cluster cluster, Admin admin, Collection<String> topics) {
    return describe(cluster, admin.describeTopics(topics));
  }

  private static List<TopicDescription> describe(Cluster cluster, DescribeTopicsResult asked) {
    List<TopicDescription> found = new ArrayList<>();
    for (Future<TopicDescription> described : asked.topicNameValues().values()) {
      try {
        found.add(await(cluster, described));
      } catch (ServiceException e) {
        if (!ServiceException.isDueTo(e, UnknownTopicOrPartitionException.class)) {
          throw e;
        }
      }
    }
    return found;
  }

  /**
   * Throws if Kafka says that this user may not do these to the topic. One that was just made may
   * not be known yet.
   */
  public static void requireAllowed(
      Cluster cluster, Admin admin, String topic, AclOperation... operations) {
    DescribeTopicsOptions withRights =
        new DescribeTopicsOptions().includeAuthorizedOperations(true);
    for (TopicDescription found :
        describe(cluster, admin.describeTopics(List.of(topic), withRights))) {
      Set<AclOperation> allowed = found.authorizedOperations();
      for (AclOperation operation : operations) {
        if (allowed != null && !allowed.isEmpty() && !allowed.contains(operation)) {
          throw new ServiceException(
              cluster
                  + " does not let this user "
                  + operation.name().toLowerCase(Locale.ROOT)
                  + " "
                  + topic);
        }
      }
    }
  }

  /** The same as {@link #partitionsOf(Cluster, Admin, List)}, with a client of its own. */
  static List<TopicPartition> partitionsOf(Cluster cluster, List<String> topics) {
    Admin admin = connect(cluster);
    try {
      return partitionsOf(cluster, admin, topics);
    } finally {
      admin.close(Duration.ZERO);
    }
  }

  /** Returns the partitions of topics that the service must have made. */
  public static List<TopicPartition> partitionsOf(
      Cluster cluster, Admin admin, List<String> topics) {
    Map<String, Integer> counts = partitionCounts(cluster, admin, topics);
    List<TopicPartition> partitions = new ArrayList<>();
    for (String topic : topics) {
      Integer count = counts.get(topic);
      if (count == null) {
        throw new ServiceException(
            cluster
                + " has no topic "
                + topic
                + "; start 'allocator serve' on it first, or check --topic-prefix");
      }
      IntStream.range(0, count)
          .forEach(partition -> partitions.add(new TopicPartition(topic, partition)));
    }
    return partitions;
  }

  /** Returns one offset of each partition, such as its first or its end. */
  public static Map<TopicPartition, Long> offsets(
      Cluster cluster,
      Admin admin,
      List<TopicPartition> partitions,
      OffsetSpec which,
      IsolationLevel isolation) {
    Map<TopicPartition, OffsetSpec> wanted =
        partitions.stream().collect(toMap(each -> each, each -> which));
    return await(cluster, admin.listOffsets(wanted, new ListOffsetsOptions(isolation)).all())
        .entrySet()
        .stream()
        .collect(toMap(Map.Entry::getKey, found -> found.getValue().offset()));
  }

  /** Returns a group's committed offsets. */
  public static Map<TopicPartition, Long> committed(Cluster cluster, Admin admin, String group) {
    return committed(cluster, admin, group, new ListConsumerGroupOffsetsOptions());
  }

  public static Map<TopicPartition, Long> committed(
      Cluster cluster, Admin admin, String group, ListConsumerGroupOffsetsOptions how) {
    return await(
            cluster, admin.listConsumerGroupOffsets(group, how).partitionsToOffsetAndMetadata())
        .entrySet()
        .stream()
        .filter(at -> at.getValue() != null)
        .collect(toMap(Map.Entry::getKey, at -> at.getValue().offset()));
  }
}
