<?xml version="1.0" encoding="UTF-8"?>
<!-- It unpacks into the main archive's folder. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>flink</id>
  <formats>
    <format>tar.gz</format>
  </formats>
  <baseDirectory>overhear-${project.version}</baseDirectory>
  <fileSets>
    <fileSet>
      <directory>../flink/target</directory>
      <outputDirectory>flink</outputDirectory>
      <includes>
        <include>overhear-flink.jar</include>
        <include>overhear-flink-job.jar</include>
        <include>lib/*.jar</include>
      </includes>
    </fileSet>
  </fileSets>
</assembly>
