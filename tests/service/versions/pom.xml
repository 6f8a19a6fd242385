<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
  xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>graphulo</groupId>
    <artifactId>graphulo-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../../iterators-java</relativePath>
  </parent>
  <artifactId>graphulo-test-versions</artifactId>
  <packaging>pom</packaging>
  <description>Names the servers of the Accumulo version that test_versions.py asks for.</description>

  <dependencies>
    <dependency>
      <groupId>org.apache.accumulo</groupId>
      <artifactId>accumulo-core</artifactId>
      <version>${core.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.accumulo</groupId>
      <artifactId>accumulo-manager</artifactId>
      <version>${accumulo.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.accumulo</groupId>
      <artifactId>accumulo-tserver</artifactId>
      <version>${accumulo.version}</version>
    </dependency>
  </dependencies>
</project>
