"""The groups and headings that are written, in the order of the AGS 4.1.1 dictionary: `HEADING type unit`.

Some have more decimals than the dictionary suggests, as the format allows: 0.25 kgf/cm² is not 25 kPa.
"""

from typing import NamedTuple

EDITION = "4.1.1"
_SAMPLE = "LOCA_ID ID, SAMP_TOP 2DP m, SAMP_REF X, SAMP_TYPE PA, SAMP_ID ID"
_SPECIMEN = f"{_SAMPLE}, SPEC_REF X, SPEC_DPTH 2DP m"
_GROUPS = {
    "PROJ": "_ID ID, _NAME X, _LOC X, _CLNT X",
    "TRAN": "_ISNO X, _DATE DT yyyy-mm-dd, _PROD X, _STAT X, _DESC X, _AGS X, _RECV X, _DLIM X, _RCON X",
    "ABBR": "_HDNG X, _CODE X, _DESC X",
    "DICT": "_TYPE PA, _GRP X, _HDNG X, _STAT PA, _DTYP PT, _DESC X, _UNIT PU",
    "TYPE": "_TYPE X, _DESC X",
    "UNIT": "_UNIT X, _DESC X",
    "LOCA": "_ID ID",
    "SAMP": _SAMPLE,
    "CMPG": f"{_SPECIMEN}, _TESN X, SPEC_DESC X, _TYPE PA, _MOLD PA, _200 0DP %, _PDEN XN Mg/m3, _MAXD 3DP Mg/m3, "
    "_MCOP 1DP %, _REM X, _METH X, _LAB X, TEST_STAT X, _SHET X",
    "CMPT": f"{_SPECIMEN}, CMPG_TESN X, _TESN X, _MC 2DP %, _DDEN 3DP Mg/m3, _REM X",
    "CONG": f"{_SPECIMEN}, SPEC_DESC X, _TYPE PA, _COND PA, _SDIA 2DP mm, _HIGT 2DP mm, _MCI 2DP %, _MCF 2DP %, "
    "_BDEN 3DP Mg/m3, _DDEN 3DP Mg/m3, _PDEN XN Mg/m3, _SATR 0DP %, _SPRS 1DP kPa, _IVR 4DP, _REM X, "
    "_METH X, _LAB X, TEST_STAT X, _SHET X",
    "CONS": f"{_SPECIMEN}, _INCN X, _IVR 4DP, _INCF 2DP kPa, _INCE 4DP, _INMV 3SF m2/MN, _INSC 2SF, _CVRT 3SF m2/yr, "
    "_CVLG 3SF m2/yr, _REM X, _STRN 3DP %",
    "IDEN": "LOCA_ID ID, _DPTH 2DP m, _TESN X, _DATE DT yyyy-mm-dd, _TYPE PA, _IDEN 3DP Mg/m3, _MC 2DP %, _REM X, "
    "_METH X, _CONT X, TEST_STAT X, _SHET X",
    "LLPL": f"{_SPECIMEN}, _LL 0DP %, _PL XN %, _PI 0DP",
    "LSLT": f"{_SPECIMEN}, SPEC_DESC X, _SLIM 1DP %, _SHRA 2DP, _IDEN 2DP Mg/m3, _MCI 2DP %, _REM X, _METH X, _LAB X, "
    "TEST_STAT X, _SHET X",
    "LUCT": f"{_SPECIMEN}, SPEC_DESC X, _TYPE PA, _DIA 2DP mm, _SLEN 2DP mm, _IWC 2DP %, _BDEN 3DP Mg/m3, "
    "_DDEN 3DP Mg/m3, _RATE 2SF %/min, _UCS 1DP kPa, _STRA 2DP %, _MODE PA, _REM X, _METH X, _LAB X, "
    "TEST_STAT X, _SET X",
    "SHBG": f"{_SPECIMEN}, SPEC_DESC X, _TYPE PA, _COND PA, _CONS X, _PCOH 1DP kPa, _PHI 1DP deg, _RCOH 1DP kPa, "
    "_RPHI 1DP deg, _REM X, _METH X, _LAB X, TEST_STAT X, _SHET X",
    "SHBT": f"{_SPECIMEN}, _TESN X, _BDEN 3DP Mg/m3, _DDEN 3DP Mg/m3, _NORM 2DP kPa, _DISP 2SF mm/min, _REVS 0DP, "
    "_PEAK 2DP kPa, _RES 2DP kPa, _PDIS 2DP mm, _PDIN 2DP mm, _PDEN XN Mg/m3, _IVR 3DP, _MCI 2DP %, "
    "_MCF 2DP %, _DIA1 2DP mm, _DIA2 2DP mm, _HGT 2DP mm, _REM X, _PVST 2DP kPa",
    "TREG": f"{_SPECIMEN}, SPEC_DESC X, _TYPE PA, _COND PA, _COH 1DP kPa, _PHI 1DP deg, _FCR X, _REM X, _METH X, "
    "_LAB X, TEST_STAT X, _SHET X",
    "TRET": f"{_SPECIMEN}, _TESN X, _SDIA 2DP mm, _LEN 2DP mm, _IMC 2DP %, _FMC 2DP %, _BDEN 3DP Mg/m3, "
    "_DDEN 3DP Mg/m3, _CONP 1DP kPa, _CELL 1DP kPa, _PWPI 1DP kPa, _STRR 3SF %/hr, _STRN 2DP %, "
    "_DEVF 1DP kPa, _PWPF 1DP kPa, _STV 2DP %, _MODE PA, _REM X, _BACK 1DP kPa, _VERT 2DP %, _VOLM 2DP %, "
    "_BVAL 2DP, _DRN X, _MEMB 1DP kPa, _FILC 1DP kPa, _IVR 3DP, _SATR 0DP %, _CU 1DP kPa",
    "TRIG": f"{_SPECIMEN}, SPEC_DESC X, _TYPE PA, _COND PA, _REM X, _METH X, _LAB X, TEST_STAT X, _SHET X",
    "TRIT": f"{_SPECIMEN}, _TESN X, _SDIA 2DP mm, _SLEN 2DP mm, _IMC 2DP %, _FMC 2DP %, _CELL 1DP kPa, _DEVF 1DP kPa, "
    "_BDEN 3DP Mg/m3, _DDEN 3DP Mg/m3, _STRN 2DP %, _CU 1DP kPa, _MODE PA, _REM X, _RATE 2SF %/min",
}


class Heading(NamedTuple):
    type: str
    unit: str = ""


GROUPS = {
    group: {
        (group + name if name.startswith("_") else name): Heading(*rest)
        for name, *rest in map(str.split, headings.split(", "))
    }
    for group, headings in _GROUPS.items()
}
SAMPLE_KEYS = tuple(GROUPS["SAMP"])
SPECIMEN_KEYS = (*SAMPLE_KEYS, "SPEC_REF", "SPEC_DPTH")
# Headings that the dictionary lacks. A file that uses one defines it in its DICT group.
OWN = {
    **{f"{group}_SHET": "Entries of the soildaq sheet that have no heading" for group in GROUPS},
    "CONS_STRN": "Axial strain at end of stress increment",
    "LUCT_SET": "Reference shared by the specimens of one set",
}
TYPES = {
    "ID": "Unique identifier",
    "X": "Text",
    "XN": "Text or number",
    "DT": "Date in international format",
    **{f"P{group[0]}": f"Text listed in {group} group" for group in ("ABBR", "TYPE", "UNIT")},
    **{f"{count}DP": f"Value; {count} decimal places" for count in range(5)},
    **{f"{count}SF": f"Value; {count} significant figures" for count in (2, 3)},
}
UNITS = {
    "yyyy-mm-dd": "year month day",
    "m": "metre",
    "mm": "millimetre",
    "%": "percentage",
    "Mg/m3": "megagrams per cubic metre",
    "kPa": "kilopascal",
    "deg": "degree (angle)",
    "m2/MN": "square metres per meganewton",
    "m2/yr": "square metres per year",
    "mm/min": "millimetres per minute",
    "%/min": "percentage per minute",
    "%/hr": "percentage per hour",
}
