<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.overhear</groupId>
    <artifactId>overhear-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
    <relativePath>../../../pom.xml</relativePath>
  </parent>

  <artifactId>polling-properties</artifactId>
  <description>The paper's properties of the polling program, as a plugin.</description>

  <dependencies>
    <dependency>
      <groupId>dev.overhear</groupId>
      <artifactId>property-api</artifactId>
      <version>${project.version}</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>polling-properties</finalName>
  </build>
</project>
