"""What names say, in Chinese, English, German, Dutch, French, Spanish, Italian, Russian and Japanese."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import replace
from functools import lru_cache

from .elements import Material, Substance


def _words(*alternatives: str) -> re.Pattern[str]:
    """`<` and `>` mark the edges of a word; unlike `\\b` they hold beside digits, underscores and Chinese."""
    return re.compile("|".join(alternatives).replace("<", "(?<![a-zа-я])").replace(">", "(?![a-zа-я])"))


# The first match decides, so the particular stands before the general: a concrete block is masonry, not concrete.
_MATERIALS: tuple[tuple[re.Pattern[str], Substance, str | None], ...] = (
    (_words("<studs?>|furring|firring|龙骨|ständer|trockenbau|dry ?wall|metalstud|軽鉄|<lgs>"), "light", None),
    (_words("curtain|幕墙|vorhang|vliesgevel|カーテンウォール|muro cortina|витраж"), "light", None),
    (_words("面砖|瓷砖|地砖|墙砖|马赛克|<tiles?>|fliese|tegel|azulejo|плитк|タイル|veneer|grout"), "finish", None),
    (
        _words("保温|隔热|岩棉|聚苯|insulat|dämm|daemm|isolat|isolant|aislam|утепл|изоляц|断熱|wool|wolle"),
        "finish",
        None,
    ),
    (_words("<air>|空气|luft|spouw|<lucht|cámara de aire|воздуш|空気|<[ex]ps>"), "finish", None),
    (_words("glass|<glas|glazing|玻璃|vidrio|<verre>|стекл|ガラス"), "light", None),
    (
        _words("加气|轻质砌块|aerated|<aac>|<alc>|porenbeton|gasbeton|cellenbeton|ytong|газобетон|пенобетон"),
        "masonry",
        "aerated",
    ),
    (_words("gyps|<gyp>|plasterboard|石膏|<gips|гипс|<yeso>|せっこう|laminate|sandwich|彩钢"), "light", None),
    (_words("空斗|rowlock|rat.?trap"), "masonry", "rowlock_brick"),
    (_words("空心墙|空心砖墙|cavity brick"), "masonry", "cavity_brick"),
    (
        _words("多孔砖|空心砖|<kp1>|perforated|hollow (clay )?brick|lochziegel|<hlz>|ladrillo (perforado|hueco)"),
        "masonry",
        "perforated_brick",
    ),
    (_words("粉煤灰.*砌块|fly.?ash"), "masonry", "fly_ash_block"),
    (_words("中型.*砌块|中砌块|medium block"), "masonry", "medium_block"),
    (
        _words(
            "砌块|<block|<cmu>|concrete masonry|bloque|<blok", "<bloc>|parpaing|betonstein|leichtbeton|блок|ブロック"
        ),
        "masonry",
        "small_block",
    ),
    (_words("kalksand|kalkzand|sand.?lime|calcium silicate|灰砂砖|силикат|<ksv?>"), "masonry", "sand_lime_brick"),
    (_words("土坯|夯土|adobe|rammed earth|<lehm"), "masonry", "earth"),
    (
        _words("砖(?!石)|brick|ziegel|backstein|klinker|baksteen|ladrillo|brique|matton|кирпич|れんが|レンガ|煉瓦"),
        "masonry",
        "solid_brick",
    ),
    (
        _words("毛石|料石|石砌|石墙|rubble|ashlar|<stone>|naturstein|bruchstein|piedra|<pierre>|pietra"),
        "masonry",
        "stone",
    ),
    (
        _words("砌体|砖石|masonry|mauerwerk|<mw>|metselwerk|mamposter|maçonnerie|muratura|кладк|組積|limestone"),
        "masonry",
        None,
    ),
    (
        _words(
            "混凝土|砼|剪力墙|concrete|b[eé]ton|<stb>|hormig|calcestruzzo",
            "бетон|コンクリート|<rc>|<ha-\\d\\d|shear ?wall|hollow.?core",
        ),
        "concrete",
        None,
    ),
    (
        _words(
            "砂浆|抹灰|粉刷|涂[层料]|饰面|墙面|防水|沥青|plaster|render",
            "stucco|mortar|paint|finish|screed|coat|cladding|membrane",
        ),
        "finish",
        None,
    ),
    (
        _words("putz|estrich|bekleidung|<stuc|pleister|enlucido|revoco|enduit|штукатур|モルタル|塗|damp.?proof"),
        "finish",
        None,
    ),
    (_words("木|timber|wood|lumber|joist|glulam|<clt>|holz|hout|madera|<bois>|legno|дерев"), "timber", None),
    (_words("钢(?!筋)|steel|metal|alumin|<stahl>|<staal|acero|acier|сталь|鉄骨|鋼|<[qs][23][2-9]5"), "steel", None),
)

_PRECAST = _words("预制|装配|空心板|precast|prefab|hollow.?core|fertigteil|kanaalplaat|сборн|プレキャスト")
_CAST = _words("现浇|现场浇|整浇|cast.?in|in.?situ|ortbeton|монолит|現場打")
_MORTAR = re.compile(r"(?<![a-z0-9])m[bs]?(0\.4|1|1\.0|2\.5|5|5\.0|7\.5|10|15)(?![\d.]|mm|[a-z])")
_UNIT = re.compile(r"(?<![a-z])mu ?(\d+(?:\.\d)?)")
_CONCRETE = re.compile(r"(?<![a-z0-9])c(1[358]|2[0358]|3[05]|[45][05]|60)(?:[/_]([1-7]\d)(?!\d))?(?![\d.x×]|[a-z])")

_FOOTING = _words("基础|承台|垫层|footing|foundation|<fdn>|fundament|funder|zapata|фундамент|基礎")
_USES: dict[str, tuple[tuple[re.Pattern[str], str], ...]] = {
    "wall": (
        (_words("女儿墙|parapet|attika|borstwering|acrot[eè]re|парапет|パラペット"), "parapet"),
        (_words("填充墙|infill|ausfachung"), "infill"),
    ),
    "column": ((_words("构造柱|芯柱|tie.?column|<gz>"), "tie_column"),),
    "slab": (
        (_FOOTING, "footing"),
        (_words("楼梯|坡道|台阶|landing|stair|<ramp|podest|treppe|<trap>|escalera|лестни|階段"), "landing"),
    ),
    "level": (
        (_FOOTING, "footing"),
        (
            _words("地下|负[一二三123]|basement|cellar|keller|<[uk]g>|untergeschoss|kelder|sous.?sol|s[oó]tano"),
            "basement",
        ),
        (_words("souterrain|interrato|подвал|地階|^b ?0?[1-4](?!\\d)|^-0?[1-4] ?[f层]"), "basement"),
        (_words("室外|地面标高|自然地|<grade>|terrain|gelände|maaiveld|terreno|outside ground|<gl>"), "ground"),
    ),
}


def _plain(name: str) -> str:
    return unicodedata.normalize("NFKC", name).lower()


@lru_cache(maxsize=4096)
def material_named(name: str) -> Material:
    text = _plain(name)
    material = next((Material(kind, unit) for words, kind, unit in _MATERIALS if words.search(text)), Material())
    mortar, unit, concrete = _MORTAR.search(text), _UNIT.search(text), _CONCRETE.search(text)
    return replace(
        material,
        construction="cast" if _CAST.search(text) else "precast" if _PRECAST.search(text) else None,
        mortar_mpa=float(mortar[1]) if mortar else None,
        unit_mpa=float(unit[1]) if unit else None,
        # In a European C25/30 the second figure is the cube strength, which the Chinese grade is too.
        concrete_mpa=float(concrete[2] or concrete[1]) if concrete else None,
    )


@lru_cache(maxsize=4096)
def use_named(kind: str, name: str) -> str | None:
    return next((use for words, use in _USES.get(kind, ()) if words.search(_plain(name))), None)


def level_named(name: str) -> str | None:
    return use_named("level", name.strip())
