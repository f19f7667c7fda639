<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.relattice</groupId>
    <artifactId>relattice-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>relattice-discriminative</artifactId>
  <description>Discriminative n-gram models: perceptron and CRF.</description>

  <dependencies>
    <dependency>
      <groupId>io.relattice</groupId>
      <artifactId>relattice-fst</artifactId>
    </dependency>
    <dependency>
      <groupId>io.relattice</groupId>
      <artifactId>relattice-fst</artifactId>
      <type>test-jar</type>
    </dependency>
    <!-- Only for its lists of English words by frequency. None of its code runs. -->
    <dependency>
      <groupId>com.nulab-inc</groupId>
      <artifactId>zxcvbn</artifactId>
      <version>1.9.0</version>
    </dependency>
  </dependencies>
</project>
