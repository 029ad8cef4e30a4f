package allocator.http.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import allocator.cli.Cli;
import java.util.List;
import org.junit.jupiter.api.Test;

class PublicUrlTest {
  @Test
  void itIsComparedAsABrowserWouldSendIt() {
    PublicUrl url = PublicUrl.parse(" HTTPS://Fleet.Example.org:443/Field/ ");

    assertThat(url).hasToString("https://fleet.example.org/Field");
    assertThat(List.of("fleet.example.org", "FLEET.example.org:443")).allMatch(url::isHost);
    assertThat(List.of("fleet.example.org:8443", "example.org", "")).noneMatch(url::isHost);
  }

  @Test
  void whatIsNoPlainAddressIsRefusedAndAPasswordIsNotShown() {
    for (String text :
        List.of("fleet.example.org", "https://x/?a=1", "ftp://x", "https://ana:secret@x")) {
      assertThatThrownBy(() -> PublicUrl.parse(text))
          .hasMessageContaining("https://fleet.example.org")
          .hasMessageNotContaining("secret");
    }
  }

  @Test
  void aServiceBehindAProxyNeedsAToken() {
    assertThat(Cli.run("serve", "--http-public-url", "https://fleet.example.org").err())
        .contains("--http-public-url", "there is no token", "--http-no-auth");
  }
}
