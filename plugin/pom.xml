<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.relattice</groupId>
    <artifactId>relattice-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>relattice-plugin</artifactId>
  <description>The embedding API, the model service interface and the command line.</description>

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
    <dependency>
      <groupId>io.relattice</groupId>
      <artifactId>relattice-discriminative</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.relattice</groupId>
      <artifactId>relattice-trf</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <version>3.6.1</version>
        <executions>
          <execution>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <outputFile>${project.build.directory}/relattice.jar</outputFile>
              <filters>
                <filter>
                  <artifact>*:*</artifact>
                  <excludes>
                    <exclude>META-INF/MANIFEST.MF</exclude>
                    <exclude>META-INF/versions/*/module-info.class</exclude>
                    <exclude>META-INF/maven/**</exclude>
                  </excludes>
                </filter>
              </filters>
              <transformers>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
                  <mainClass>io.relattice.internal.cli.Main</mainClass>
                  <manifestEntries>
                    <Implementation-Version>${project.version}</Implementation-Version>
                    <Enable-Native-Access>ALL-UNNAMED</Enable-Native-Access>
                  </manifestEntries>
                </transformer>
              </transformers>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
