; The Windows installer: for one user, with no need of an administrator. packaging/build.py compiles it.
; Data files, their backups and the demos lie outside $INSTDIR\program, and the uninstaller touches nothing else.
Unicode true
ManifestDPIAware true
RequestExecutionLevel user
SetCompressor /SOLID zlib

!include LogicLib.nsh
!include MUI2.nsh

!define CLASSES "Software\Classes"
!define UNINSTALL "Software\Microsoft\Windows\CurrentVersion\Uninstall\fjvdesk"
!define WINDOW "$INSTDIR\program\fjvdesk-window.exe"
!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_FINISHPAGE_RUN "${WINDOW}"

Name "fjvdesk"
OutFile "${OUTPUT}"
InstallDir "$LOCALAPPDATA\Programs\fjvdesk"

!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE "Danish"

; A running program's file cannot be opened for writing, which is how we learn that it runs.
!macro RefuseWhileRunning PROGRAM
  ${DoWhile} ${FileExists} "${PROGRAM}"
    ClearErrors
    FileOpen $0 "${PROGRAM}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${If} ${Cmd} `MessageBox MB_RETRYCANCEL "fjvdesk kører. Luk programmet, og prøv igen." /SD IDCANCEL IDCANCEL`
      SetErrorLevel 2
      Abort "Intet er ændret, fordi fjvdesk kører."
    ${EndIf}
  ${Loop}
!macroend

!macro RemoveProgram
  !insertmacro RefuseWhileRunning "${WINDOW}"
  !insertmacro RefuseWhileRunning "$INSTDIR\program\fjvdesk.exe"
  Delete "${WINDOW}"
  Delete "$INSTDIR\program\fjvdesk.exe"
  Delete "$INSTDIR\program\LICENSES.txt"
  RMDir /r "$INSTDIR\program\_internal"
!macroend

!macro AnnounceFileTypes
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Section "fjvdesk"
  !insertmacro RemoveProgram
  SetOutPath "$INSTDIR\program"
  File /r "${BUNDLE}\*" ; NSIS on Windows knows no other separator, and elsewhere it converts this one
  WriteUninstaller "$INSTDIR\uninstall.exe"

  SetOutPath "$DOCUMENTS" ; the shortcut's working folder
  CreateShortcut "$SMPROGRAMS\fjvdesk.lnk" "${WINDOW}"

  WriteRegStr HKCU "${CLASSES}\.fjv" "" "fjvdesk.datafile"
  WriteRegStr HKCU "${CLASSES}\fjvdesk.datafile" "" "Datafil fra fjvdesk"
  WriteRegStr HKCU "${CLASSES}\fjvdesk.datafile\DefaultIcon" "" "${WINDOW},0"
  WriteRegStr HKCU "${CLASSES}\fjvdesk.datafile\shell\open\command" "" '"${WINDOW}" "%1"'
  !insertmacro AnnounceFileTypes

  WriteRegStr HKCU "${UNINSTALL}" "DisplayName" "fjvdesk"
  WriteRegStr HKCU "${UNINSTALL}" "DisplayVersion" "${VERSION}"
  WriteRegStr HKCU "${UNINSTALL}" "DisplayIcon" "${WINDOW}"
  WriteRegStr HKCU "${UNINSTALL}" "UninstallString" '"$INSTDIR\uninstall.exe"'
  WriteRegDWORD HKCU "${UNINSTALL}" "NoModify" 1
  WriteRegDWORD HKCU "${UNINSTALL}" "NoRepair" 1
SectionEnd

Section "Uninstall"
  !insertmacro RemoveProgram
  Delete "$INSTDIR\uninstall.exe"
  Delete "$SMPROGRAMS\fjvdesk.lnk"
  RMDir "$INSTDIR\program" ; without /r: a file that a user has put there stays
  RMDir "$INSTDIR"
  DeleteRegKey HKCU "${CLASSES}\.fjv"
  DeleteRegKey HKCU "${CLASSES}\fjvdesk.datafile"
  DeleteRegKey HKCU "${UNINSTALL}"
  !insertmacro AnnounceFileTypes
SectionEnd
