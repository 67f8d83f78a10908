<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.orthant</groupId>
    <artifactId>orthant-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>orthant</artifactId>
  <name>Orthant</name>
  <description>Solves multistage robust, quantified and bilinear programs, labels LPs with shortest simplex pivot paths, and projects polyhedra.</description>
  <properties>
    <module.name>org.orthant</module.name>
  </properties>
  <dependencies>
    <dependency>
      <groupId>org.orthant</groupId>
      <artifactId>orthant-presets</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.orthant</groupId>
      <artifactId>orthant-presets</artifactId>
      <version>${project.version}</version>
      <classifier>${native.platform}</classifier>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-core</artifactId>
      <version>2.23.0</version>
    </dependency>
  </dependencies>
</project>
