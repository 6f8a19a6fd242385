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
  <artifactId>graphulo-test-kerberos</artifactId>
  <packaging>pom</packaging>
  <description>Names the jars of Apache Kerby's KDC, for test_kerberos.py to fetch.</description>

  <dependencies>
    <dependency>
      <groupId>org.apache.kerby</groupId>
      <artifactId>kerb-simplekdc</artifactId>
      <version>2.0.3</version>
    </dependency>
  </dependencies>
</project>
