; The Windows installer. It installs for the user alone, so it needs no administrator. packaging/build.py runs it.
Unicode true
ManifestDPIAware true
RequestExecutionLevel user
SetCompressor /SOLID lzma
!include LogicLib.nsh
!include MUI2.nsh

!define NAME "Linehaul Planner"
!define EXE "linehaul-planner.exe"
!define ENTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\linehaul-planner"
!define KIND "LinehaulPlanner.Workbook"
!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_FINISHPAGE_RUN "$INSTDIR\${EXE}"

Name "${NAME} ${VERSION}"
OutFile "${OUT}"
InstallDir "$LOCALAPPDATA\Programs\${NAME}"

!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

!macro ForEachKind ACTION VALUE
    ${ACTION} HKCU "Software\Classes\.xlsx\OpenWithProgids" "${KIND}" ${VALUE}
    ${ACTION} HKCU "Software\Classes\.xlsm\OpenWithProgids" "${KIND}" ${VALUE}
    ${ACTION} HKCU "Software\Classes\.xlsb\OpenWithProgids" "${KIND}" ${VALUE}
    ${ACTION} HKCU "Software\Classes\.xls\OpenWithProgids" "${KIND}" ${VALUE}
    ${ACTION} HKCU "Software\Classes\.ods\OpenWithProgids" "${KIND}" ${VALUE}
    ${ACTION} HKCU "Software\Classes\.csv\OpenWithProgids" "${KIND}" ${VALUE}
!macroend

; Windows lets nobody write to a program that is running. Without this, its files would be left half replaced.
!macro RequireClosed FILE
    ${Do}
        ${IfNot} ${FileExists} "$INSTDIR\${FILE}"
            ${Break}
        ${EndIf}
        ClearErrors
        FileOpen $0 "$INSTDIR\${FILE}" a
        ${IfNot} ${Errors}
            FileClose $0
            ${Break}
        ${EndIf}
        ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "${NAME} is running. Save your work, close it, and press Retry." /SD IDCANCEL IDCANCEL`
            SetErrorLevel 2
            Quit
        ${EndIf}
    ${Loop}
!macroend

Section
    !insertmacro RequireClosed "${EXE}"
    !insertmacro RequireClosed linehaul.exe
    RMDir /r "$INSTDIR\_internal" ; of an earlier version
    SetOutPath "$INSTDIR"
    File /r "${PROGRAM}\*"
    WriteUninstaller "$INSTDIR\uninstall.exe"
    CreateShortcut "$SMPROGRAMS\${NAME}.lnk" "$INSTDIR\${EXE}"
    WriteRegStr HKCU "Software\Classes\${KIND}\shell\open\command" "" '"$INSTDIR\${EXE}" "%1"'
    !insertmacro ForEachKind WriteRegStr '""'
    WriteRegStr HKCU "${ENTRY}" DisplayName "${NAME}"
    WriteRegStr HKCU "${ENTRY}" DisplayVersion "${VERSION}"
    WriteRegStr HKCU "${ENTRY}" DisplayIcon "$INSTDIR\${EXE}"
    WriteRegStr HKCU "${ENTRY}" UninstallString '"$INSTDIR\uninstall.exe"'
SectionEnd

Section Uninstall
    !insertmacro RequireClosed "${EXE}"
    !insertmacro RequireClosed linehaul.exe
    ; Only our own files, in case the user has saved something here.
    RMDir /r "$INSTDIR\_internal"
    Delete "$INSTDIR\${EXE}"
    Delete "$INSTDIR\linehaul.exe"
    Delete "$INSTDIR\licences.txt"
    Delete "$INSTDIR\uninstall.exe"
    RMDir "$INSTDIR"
    Delete "$SMPROGRAMS\${NAME}.lnk"
    !insertmacro ForEachKind DeleteRegValue ""
    DeleteRegKey HKCU "Software\Classes\${KIND}"
    DeleteRegKey HKCU "${ENTRY}"
SectionEnd
