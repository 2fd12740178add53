package dev.overhear.internal.agent.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AgentOptionsTest {
  @Test
  void anArgumentOutranksAPropertyWhichOutranksAVariable() {
    Properties properties = new Properties();
    properties.putAll(Map.of("overhear.node", "property", "overhear.role", "property"));
    Map<String, String> environment =
        Map.of(
            "OVERHEAR_NODE",
            "variable",
            "OVERHEAR_ROLE",
            "variable",
            "OVERHEAR_KEY_FILE",
            "variable");

    AgentOptions options =
        AgentOptions.parse("node=argument,checker=[::1]:9", properties, environment);

    assertThat(options)
        .extracting("node", "role", "keyFile", "checkerHost", "checkerPort")
        .containsExactly("argument", "property", "variable", "[::1]", 9);
  }

  @Test
  void hasTheDocumentedDefaults() {
    assertThat(AgentOptions.parse("", new Properties(), Map.of()))
        .extracting("checkerHost", "checkerPort", "eager", "enabled", "debug")
        .containsExactly("127.0.0.1", 7470, false, true, false);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "nod=a | unknown agent option 'nod'",
        "node | needs a value",
        "checker=7470 | not HOST:PORT",
        "checker=h:99999 | not HOST:PORT",
        "allow-faults=yes | true or false"
      })
  void saysWhatIsWrong(String arguments, String complaint) {
    assertThatThrownBy(() -> AgentOptions.parse(arguments, new Properties(), Map.of()))
        .hasMessageContaining(complaint);
  }

  @ParameterizedTest
  @CsvSource({
    "com.acme.Server --port 1, Server",
    "app/com.acme.Server, Server",
    "com.acme.Cluster$Worker, Worker",
    "jdk.compiler/com.sun.tools.javac.launcher.Main src/Script.java, Script",
    "'', java"
  })
  void findsTheMainClassHoweverItWasLaunched(String command, String name) {
    assertThat(ProcessIdentity.mainClassName(command, ".")).isEqualTo(name);
  }
}
