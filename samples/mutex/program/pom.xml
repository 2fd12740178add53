<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.overhear</groupId>
    <artifactId>samples</artifactId>
    <version>0.1.0-SNAPSHOT</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>mutex</artifactId>
  <description>Lamport's distributed mutual exclusion.</description>

  <dependencies>
    <dependency>
      <groupId>dev.overhear</groupId>
      <artifactId>sample-shared</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
