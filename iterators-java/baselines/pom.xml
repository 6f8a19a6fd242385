<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
  xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>graphulo</groupId>
    <artifactId>graphulo-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>graphulo-baselines</artifactId>
  <description>What the benchmark compares with: Accumulo's stock client, used well.</description>

  <properties>
    <!-- Keeps this jar out of the Python package. -->
    <jars.directory>${project.basedir}/target</jars.directory>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.apache.accumulo</groupId>
      <artifactId>accumulo-core</artifactId>
      <version>${accumulo.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.accumulo</groupId>
      <artifactId>accumulo-minicluster</artifactId>
      <version>${accumulo.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.8.1</version>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <!-- MiniAccumuloCluster needs these, and otherwise only the Python package's jars. -->
              <includeArtifactIds>
                accumulo-minicluster,accumulo-monitor,accumulo-compactor,accumulo-compaction-coordinator
              </includeArtifactIds>
              <outputDirectory>${jars.directory}/lib</outputDirectory>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
