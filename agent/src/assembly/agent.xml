<?xml version="1.0" encoding="UTF-8"?>
<!--
  The JVM puts an agent jar on the host's class path. So only the premain package sits at the root;
  everything else lies under a prefix that only the agent's own class loader looks in.
-->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>agent</id>
  <formats>
    <format>jar</format>
  </formats>
  <includeBaseDirectory>false</includeBaseDirectory>
  <fileSets>
    <fileSet>
      <directory>${project.build.outputDirectory}</directory>
      <outputDirectory/>
      <includes>
        <include>dev/overhear/internal/agent/premain/*.class</include>
      </includes>
    </fileSet>
    <fileSet>
      <directory>${project.build.outputDirectory}</directory>
      <outputDirectory>META-INF/overhear</outputDirectory>
      <excludes>
        <exclude>dev/overhear/internal/agent/premain/**</exclude>
      </excludes>
    </fileSet>
  </fileSets>
  <dependencySets>
    <dependencySet>
      <outputDirectory>META-INF/overhear</outputDirectory>
      <useProjectArtifact>false</useProjectArtifact>
      <unpack>true</unpack>
      <unpackOptions>
        <includes>
          <include>dev/overhear/**</include>
          <include>net/bytebuddy/jar/asm/*.class</include>
          <include>META-INF/LICENSE</include>
          <include>META-INF/NOTICE</include>
          <include>META-INF/licenses/**</include>
        </includes>
      </unpackOptions>
    </dependencySet>
  </dependencySets>
</assembly>
