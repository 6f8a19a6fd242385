<?xml version="1.0" encoding="UTF-8"?>
<!-- Gaffer's own library, for Cells.java. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>graphulo</groupId>
  <artifactId>gaffer-cells</artifactId>
  <version>0</version>
  <dependencies>
    <dependency>
      <groupId>uk.gov.gchq.gaffer</groupId>
      <artifactId>accumulo-store</artifactId>
      <version>2.3.2</version>
    </dependency>
  </dependencies>
</project>
