"""Japan's prefectures, and the coasts by which its Meteorological Agency warns of tsunamis.

The numbers are the agency's codes for tsunami forecast regions. A bay or a strait belongs to
every prefecture on its shores.
"""

import re

_NAMES = """
北海道 Hokkaido, 青森県 Aomori, 岩手県 Iwate, 宮城県 Miyagi, 秋田県 Akita, 山形県 Yamagata,
福島県 Fukushima, 茨城県 Ibaraki, 栃木県 Tochigi, 群馬県 Gunma, 埼玉県 Saitama, 千葉県 Chiba,
東京都 Tokyo, 神奈川県 Kanagawa, 新潟県 Niigata, 富山県 Toyama, 石川県 Ishikawa, 福井県 Fukui,
山梨県 Yamanashi, 長野県 Nagano, 岐阜県 Gifu, 静岡県 Shizuoka, 愛知県 Aichi, 三重県 Mie,
滋賀県 Shiga, 京都府 Kyoto, 大阪府 Osaka, 兵庫県 Hyogo, 奈良県 Nara, 和歌山県 Wakayama,
鳥取県 Tottori, 島根県 Shimane, 岡山県 Okayama, 広島県 Hiroshima, 山口県 Yamaguchi,
徳島県 Tokushima, 香川県 Kagawa, 愛媛県 Ehime, 高知県 Kochi, 福岡県 Fukuoka, 佐賀県 Saga,
長崎県 Nagasaki, 熊本県 Kumamoto, 大分県 Oita, 宮崎県 Miyazaki, 鹿児島県 Kagoshima, 沖縄県 Okinawa
"""
PREFECTURES = dict(each.split() for each in _NAMES.split(","))

_COASTS = {
    "北海道": (100, 101, 102, 110, 111, 120, 191, 192),
    "青森県": (200, 201, 202, 281, 291, 292),
    "岩手県": (210, 291),
    "宮城県": (220, 291),
    "秋田県": (230, 292),
    "山形県": (240, 292),
    "福島県": (250, 291),
    "茨城県": (300, 491),
    "千葉県": (310, 311, 312, 481, 491),
    "東京都": (312, 320, 321, 491, 492),
    "神奈川県": (312, 330, 482, 491),
    "新潟県": (340, 341, 483, 493),
    "富山県": (350, 493),
    "石川県": (360, 361, 484, 493),
    "福井県": (370, 493),
    "静岡県": (380, 494),
    "愛知県": (390, 391, 485, 494),
    "三重県": (391, 400, 486, 494),
    "京都府": (500, 692),
    "大阪府": (510, 693),
    "兵庫県": (520, 521, 522, 681, 691, 692, 693),
    "和歌山県": (530, 691),
    "鳥取県": (540, 692),
    "島根県": (550, 551, 682, 692),
    "岡山県": (560, 693),
    "広島県": (570, 693),
    "徳島県": (580, 691),
    "香川県": (590, 693),
    "愛媛県": (600, 601, 683, 691, 693),
    "高知県": (610, 691),
    "山口県": (700, 701, 781, 692, 693),
    "福岡県": (710, 711, 712, 782, 791, 792),
    "佐賀県": (712, 720, 783, 792),
    "長崎県": (712, 730, 731, 784, 792),
    "熊本県": (712, 740, 785, 792),
    "大分県": (750, 751, 786, 791),
    "宮崎県": (760, 791),
    "鹿児島県": (770, 771, 772, 773, 787, 791, 792, 793),
    "沖縄県": (800, 801, 802, 891),
}
_SPELLINGS = {
    spelling: name
    for name, latin in PREFECTURES.items()
    for spelling in (name, re.sub("[都府県]$", "", name), latin.casefold())
}
_OTHER_AREA = re.compile(
    r"\d{3}|\d{7}|.*(?:[市区町村島湾海岸沖部灘]|地方)|佐渡|隠岐|.*[都道府県].+"
)


def prefectures_on(code: str) -> list[str]:
    return [name for name, codes in _COASTS.items() if code in map(str, codes)]


def prefecture_called(folded: str) -> str | None:
    """宮城県, 宮城, "miyagi" or "miyagi prefecture"."""
    return _SPELLINGS.get(re.sub(r"[ -](?:prefecture|ken|fu|to)$", "", folded))


def could_be_an_area(folded: str) -> bool:
    """Of those that the agency names: a prefecture, a part of one, a town, a coast or a code."""
    return bool(prefecture_called(folded) or _OTHER_AREA.fullmatch(folded))
