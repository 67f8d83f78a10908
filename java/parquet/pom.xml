<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.orthant</groupId>
    <artifactId>orthant-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>orthant-parquet</artifactId>
  <name>Orthant for Parquet</name>
  <description>Writes Orthant's label sets as Parquet. Being on the class path is enough.</description>
  <properties>
    <module.name>org.orthant.parquet</module.name>
    <!-- This module has only an internal package, so its Javadoc shows that. -->
    <undocumented>none</undocumented>
  </properties>
  <dependencies>
    <dependency>
      <groupId>org.orthant</groupId>
      <artifactId>orthant</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.parquet</groupId>
      <artifactId>parquet-format-structures</artifactId>
      <version>1.18.1</version>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <!-- The Thrift inside that jar asks for a logger. -->
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
      <version>${slf4j.version}</version>
      <scope>runtime</scope>
    </dependency>
  </dependencies>
</project>
