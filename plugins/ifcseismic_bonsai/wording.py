"""The extension's own words in Chinese. Those of the result come worded from the command."""

from __future__ import annotations

import bpy  # pyright: ignore[reportMissingImports]

CHINESE = {
    "Seismic": "抗震",
    "Seismic Appraisal": "抗震鉴定",
    # Facts
    "Not given": "未给定",
    "Intensity": "设防烈度",
    "Year built": "建造年份",
    "Sets the appraisal class": "用于确定鉴定类别",
    "Appraisal class": "鉴定类别",
    "Category": "设防类别",
    "Special": "甲类",
    "Key (schools, hospitals)": "乙类（学校、医院）",
    "Standard": "丙类",
    "Moderate": "丁类",
    "Structure": "结构类型",
    "Masonry": "砌体结构",
    "Concrete frame": "框架结构",
    "Frame with shear walls": "框架-抗震墙结构",
    "Shear walls": "抗震墙结构",
    "Brick on a bottom frame": "底层框架砖房",
    "Brick with an inner frame": "内框架砖房",
    "Mortar": "砂浆强度等级",
    "Such as M2.5. If it is unknown, every grade is tried": "如 M2.5；未知时逐级试算",
    "Concrete": "混凝土强度等级",
    "Such as C20": "如 C20",
    "Floors": "楼盖类别",
    "Cast concrete": "现浇或装配整体式",
    "Precast planks": "装配式",
    "Timber": "木楼盖",
    "Brick arches": "砖拱",
    "Survey file": "调查表",
    "The facts above override it": "上面给定的值优先",
    "ifcseismic command": "ifcseismic 命令",
    "The installed program. If this is empty, the PATH is searched": "已安装的程序；留空则在 PATH 中查找",
    # Buttons
    "Appraise": "鉴定",
    "Appraise the saved model in the background": "在后台鉴定已保存的模型",
    "Stop the appraisal": "中止鉴定",
    "Colour by Status": "按结果着色",
    "Red fails, amber is undetermined, blue passes, grey is not appraised": (
        "红：不满足；黄：待定；蓝：满足；灰：未鉴定"
    ),
    "Restore Colours": "恢复颜色",
    "Put the earlier colours back": "恢复原来的颜色",
    "Select Failing": "选择不满足的构件",
    "Select the walls and columns that fail": "选择不满足要求的墙和柱",
    "Open Results": "打开结果",
    "Open the folder with the report and the appraised model": "打开报告和鉴定后模型所在的文件夹",
    # The result
    "Pass": "满足抗震鉴定要求",
    "Fail": "不满足抗震鉴定要求",
    "Partial: non-structural parts fail": "局部不满足抗震鉴定要求",
    "Undetermined": "尚不能判定",
    "Out of scope": "超出适用范围",
    "{} (provisional)": "{}（暂定）",
    "Assumed: {}": "假定：{}",
    "{} checks need a survey.": "{} 项须现场核查。",
    "The report has more warnings.": "其余提示见报告。",
    "Walls and columns: {} fail, {} undetermined": "墙、柱：不满足 {} 个，待定 {} 个",
    "This result supports a licensed engineer's appraisal and does not replace it.": (
        "本结果供注册工程师鉴定时参考，不能代替其鉴定。"
    ),
    # Messages
    "Open an IFC project in Bonsai.": "请先在 Bonsai 中打开 IFC 项目。",
    "Appraising…": "正在鉴定……",
    "Save the IFC project first: the saved file is what is appraised.": "请先保存 IFC 项目：鉴定的是已保存的文件。",
    "The ifcseismic command was not found. Give it in the extension's preferences.": (
        "未找到 ifcseismic 命令，请在扩展的偏好设置中指定。"
    ),
    "The command failed.": "命令运行失败。",
    "The command's answer was not understood. Update the extension and ifcseismic together.": (
        "无法解读命令的输出，请同时更新本扩展和 ifcseismic。"
    ),
    "The model or the facts have changed. Appraise again.": "模型或条件已改变，请重新鉴定。",
    "The colours are of an earlier appraisal.": "当前颜色来自先前的鉴定。",
    "Some failing elements are hidden or not loaded, and were not selected.": (
        "部分不满足的构件已隐藏或未载入，未被选中。"
    ),
}
# Blender would put its own translation of a word such as "Standard" first, so the facts have a context of their own.
_CONTEXTS = ("*", "Operator", "ifcseismic")


def language() -> str:
    view = bpy.context.preferences.view
    return "zh" if view.use_translate_interface and bpy.app.translations.locale.startswith("zh") else "en"


def say(english: str) -> str:
    return CHINESE.get(english, english) if language() == "zh" else english


def translations() -> dict[str, dict[tuple[str, str], str]]:
    table = {(context, english): chinese for english, chinese in CHINESE.items() for context in _CONTEXTS}
    return dict.fromkeys(("zh_HANS", "zh_HANT"), table)
