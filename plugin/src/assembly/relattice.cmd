@echo off
rem Runs Relattice from an installed archive on Windows.
rem RELATTICE_OPTS (or JAVA_OPTS) holds JVM options, such as -Xmx8g. JAVA_HOME chooses the JVM.
setlocal DisableDelayedExpansion

set "java=java.exe"
if defined JAVA_HOME set "java=%JAVA_HOME:"=%\bin\java.exe"
if defined JAVA_HOME if exist "%java%" goto run
if not defined JAVA_HOME where /q java.exe && goto run
echo error: java was not found; install Java 17 or later, or set JAVA_HOME 1>&2
exit /b 1

:run
rem The script "relattice" beside this one gives the reasons for these options.
"%java%" -Xlog:disable -XX:+DisplayVMOutputToStderr -XX:-UsePerfData -XX:MaxRAMPercentage=75 ^
  -Dsun.misc.unsafe.memory.access=allow "-Drelattice.neural=%~dp0..\lib\relattice-neural.jar" ^
  %JAVA_OPTS% %RELATTICE_OPTS% -jar "%~dp0..\lib\relattice.jar" %*
exit /b %ERRORLEVEL%
