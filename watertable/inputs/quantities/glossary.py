"""Everyday words for amounts, vessels and supply, in the languages of our sheets.

Each entry gives the English word that the readers work with, and then, separated by commas, the
words and phrases that stand for it. The entries in other languages are model-written. A phrase
with two meanings, such as "biweekly" or "cada tercer día", is left out so that it is refused.
The usual spellings of units are in `units.py`.
"""

NUMBERS = {
    0: "zero, cero, sifuri, शून्य, صفر",
    1: "one, single, uno, una, un, une, um, uma, moja, mmoja, ek, एक, এক, ಒಂದು, ஒன்று, ஒரு, "
    "ఒకటి, ఒక, ایک, واحد, واحدة",
    2: "two, dos, deux, dois, duas, mbili, wawili, mawili, दो, दोन, दुई, দুই, ಎರಡು, இரண்டு, "
    "రెండు, دو, اثنان, اثنين",
    3: "three, tres, trois, tatu, watatu, matatu, teen, तीन, তিন, ಮೂರು, மூன்று, మూడు, تین, "
    "ثلاثة, ثلاث",
    4: "four, cuatro, quatre, quatro, nne, wanne, manne, char, चार, চার, ನಾಲ್ಕು, நான்கு, "
    "నాలుగు, چار, أربعة, أربع",
    5: "five, cinco, cinq, tano, watano, matano, panch, paanch, पांच, पाँच, पाच, পাঁচ, ಐದು, "
    "ஐந்து, ఐదు, پانچ, خمسة, خمس",
    6: "six, seis, sita, छह, छः, सहा, ছয়, ಆರು, ஆறு, ఆరు, چھ, ستة, ست",
    7: "seven, siete, sept, sete, saba, सात, সাত, ಏಳು, ஏழு, ఏడు, سات, سبعة, سبع",
    8: "eight, ocho, huit, oito, nane, wanane, आठ, আট, ಎಂಟು, எட்டு, ఎనిమిది, آٹھ, ثمانية",
    9: "nine, nueve, neuf, nove, tisa, नौ, नऊ, ಒಂಬತ್ತು, ஒன்பது, తొమ్మిది, نو, تسعة",
    10: "ten, diez, dix, dez, kumi, दस, दहा, दश, দশ, ಹತ್ತು, பத்து, పది, دس, عشرة",
    11: "eleven, onze",
    12: "twelve, doce, douze, doze",
    13: "thirteen",
    14: "fourteen",
    15: "fifteen, quince, quinze",
    16: "sixteen",
    17: "seventeen",
    18: "eighteen",
    19: "nineteen",
    20: "twenty",
    30: "thirty",
    40: "forty",
    50: "fifty",
    60: "sixty",
    70: "seventy",
    80: "eighty",
    90: "ninety",
    200: "doscientos, duzentos",
    500: "quinientos, quinhentos",
}
MULTIPLIERS = {
    100: "hundred, hundreds, cien, cent, cents, cem, सौ",
    1000: "thousand, thousands, k, mil, mille, miles, हजार",
}

_TIME = {
    "day": "days, giorni, d, dy, dys, día, días, jour, jours, j, siku, din, दिन, दिनों, दिवस, "
    "दिवसांनी, दिवसातून, দিন, দিনে, ದಿನ, ದಿನಗಳು, ದಿನಗಳಿಗೆ, நாள், நாட்கள், நாட்களுக்கு, రోజు, "
    "రోజులు, రోజులకు, دن, يوم, أيام, اليوم, الأيام, tage, hari",
    "week": "weeks, settimana, wk, wks, semana, semanas, semaine, semaines, wiki, hafte, hafta, "
    "हफ्ते, हफ्ता, सप्ताह, आठवडा, आठवड्यातून, हप्ता, हप्तामा, সপ্তাহ, সপ্তাহে, ವಾರ, ವಾರಕ್ಕೆ, "
    "ವಾರದಲ್ಲಿ, வாரம், வாரத்திற்கு, வாரத்தில், వారం, వారానికి, వారంలో, ہفتے, ہفتہ, أسبوع, "
    "الأسبوع, بالأسبوع, woche, minggu",
    "month": "months, mth, mnth, mes, meses, mois, mwezi, महीने, महीना, माह, महिना, महिन्यातून, "
    "महिनामा, মাস, মাসে, ತಿಂಗಳು, ತಿಂಗಳಿಗೆ, மாதம், నెల, నెలకు, مہینے, شهر, الشهر",
    "year": "years, yr, yrs, annum, año, ano, année, mwaka",
    "hour": "hours, hr, hrs, h, hora, horas, heure, heures, saa, masaa, ghante, घंटे, घंटा, "
    "घण्टा, तास, ঘণ্টা, ঘন্টা, ಗಂಟೆ, ಗಂಟೆಗಳು, மணி நேரம், மணிநேரம், గంటలు, گھنٹے, ساعة, ساعات, "
    "stunden, jam",
    "minute": "minutes, min, mins, minuto, minutos, dakika, मिनट",
    "times": "time, vez, veces, vezes, fois, mara, baar, बार, वेळा, पटक, বার, ಬಾರಿ, ಸಲ, முறை, "
    "సార్లు, సారి, بار, مرات",
    "1 times": "once, एकदा, একবার, ಒಮ್ಮೆ, ஒருமுறை, ఒకసారి, مرة, مرة واحدة",
    "2 times": "twice, दोनदा, দুইবার, দুবার, இருமுறை, مرتين, مرتان",
    "3 times": "thrice, तीनदा, তিনবার",
    "2 day": "يومين, يومان",
    "every": "each, evry, cada, a cada, chaque, tous les, toutes les, todos los, todas las, "
    "todos os, todas as, todo, toda, kila, har, हर, दर, हरेक, प्रत्येक, ಪ್ರತಿ, ஒவ்வொரு, ప్రతి, "
    "ہر, كل",
    "per": "in, por, par, sur, al, na, kwa, pro, me, mein, में, प्रति, প্রতি, میں, في, فی, out of",
    "daily": "everyday, dialy, daly, dailly, all days, all week, diario, diaria, diarios, "
    "a diario, diariamente, quotidien, quotidienne, quotidiennement, journalier, roz, roj, "
    "rozana, रोज, रोजाना, हररोज, प्रतिदिन, दैनिक, दररोज, दिनहुँ, दिनदिनै, सधैं, প্রতিদিন, রোজ, "
    "দৈনিক, প্রত্যহ, ಪ್ರತಿದಿನ, ದಿನಾ, ದಿನವೂ, ದಿನನಿತ್ಯ, ನಿತ್ಯ, ದೈನಂದಿನ, ಪ್ರತಿನಿತ್ಯ, தினமும், "
    "தினசரி, தினம், தினந்தோறும், நாள்தோறும், ஒவ்வொரு நாளும், ప్రతిరోజు, ప్రతిరోజూ, ప్రతి రోజూ, "
    "రోజూ, రోజువారీ, ప్రతిదినం, روزانہ, روز, ہر روز, हर रोज, يوميا, يومي, يومية, بشكل يومي",
    "always": "continuous, continuously, constant, constantly, all the time, all day, "
    "round the clock, non stop, nonstop, uninterrupted, permanent, full time, continuo, "
    "continua, permanente, siempre, continu, en continu, toujours, sempre, daima, हमेशा, लगातार",
    "alternate": "alternative, alternating, alternately, alternatively, alt, altern, "
    "every other, alterno, alternos, alternado, alternados",
    "alternate day": "eod, e.o.d, odd days, even days, interdiario, día por medio, "
    "día de por medio, un día sí y otro no, un día sí y un día no, un día sí un día no, "
    "dia sim dia não, एक दिन छोड़कर, एक दिन छोड़ कर, हर दूसरे दिन, दिवसाआड, एक दिवसाआड, "
    "एक दिवस आड, एक दिन बिराएर, একদিন পর পর, একদিন অন্তর, ದಿನ ಬಿಟ್ಟು ದಿನ, "
    "ஒரு நாள் விட்டு ஒரு நாள், రోజు విడిచి రోజు, ایک دن چھوڑ کر, يوم بعد يوم, يوما بعد يوم",
    "weekly": "wkly, weakly, semanal, semanalmente, hebdomadaire, साप्ताहिक, সাপ্তাহিক, "
    "ವಾರಕ್ಕೊಮ್ಮೆ, வாரந்தோறும், வாராந்திர, వారానికోసారి, వారానికొకసారి, ہفتہ وار, أسبوعيا, أسبوعي",
    "monthly": "mensual, mensualmente, mensuel, mensuelle, mensal, मासिक, মাসিক, ماہانہ, شهريا, "
    "شهري",
    "yearly": "annual, annually, anual, annuel, annuelle",
    "mon to fri": "weekdays, week days, working days",
    "sat sun": "weekend, weekends",
    "mon wed fri": "mwf, m/w/f, m-w-f",
    "tue thu sat": "tts",
    "except": "but not, excepto, sauf, exceto",
}
_VOLUME = {
    "litre": "lit, lits, litr, litrs, litter, litters",
    "litre per day": "lpd",
    "litre per people per day": "lpcd, lppd, lcd",
    "gallon per day": "gpd",
    "kl": "cum, cu.m, tonnes, tons",
    "cuft": "cu.ft",
    "gallon": "gall, galls, gl, gln",
    "usgallon": "u.s. gallons",
    "ukgallon": "ig, imp. gal",
    "drum": "drums, drm, drms, barrel, barrels, tambo, tambos, tambor, tambores, barril, "
    "butt, butts, tonel, toneles, "
    "barriles, barris, fût, fûts, baril, barils, pipa, mapipa, ड्रम, ড্রাম, ಡ್ರಮ್, டிரம், "
    "డ్రమ్, డ్రమ్ములు, ڈرم, برميل, براميل",
    "jerrycan": "jerrycans, jerrican, jerricans, jerican, jericans, jerycan, jerycans, "
    "jerry, jerry can, jerry cans, jerry-can, jerry-cans, dumu, madumu, mtungi, mitungi",
    "bucket": "buckets, pail, pails, balde, baldes, cubeta, cubetas, seau, seaux, ndoo, "
    "balti, बाल्टी, बादली, বালতি",
    "pot": "pots, jar, jars, jug, jugs, pitcher, pitchers, matka, matkas, matki, matkis, ghada, "
    "ghadas, kodam, kudam, kudams, gagri, gagris, मटका, मटके, घड़ा, ಕೊಡ, குடம்",
    "can": "cans, bidón, bidones, bidons",
    "bottle": "bottles, garrafón, garrafones",
    "container": "containers, vessel, vessels, basin, basins",
    "tank": "tanks, sintex, syntex, polytank, tanque, tanques, citerne, réservoir, reservatório, "
    "caixa, tanki, tenki, टंकी, टाकी, "
    "ट्यांकी, ট্যাংক, ಟ್ಯಾಂಕ್, தொட்டி, ట్యాంక్, ٹینکی, خزان, الخزان",
    "roof": "roofs, rooftop, rooftops, overhead, over head, elevated, terrace, loft",
    "roof tank": "oht, ohts, tinaco, tinacos",
    "underground": "under ground, ug, u/g, u.g",
    "underground tank": "sump, sumps, cistern, cisterns, cisterna, cisternas, aljibe, aljibes",
    "half": "medio, demi, meio, nusu, आधा",
}
_PEOPLE = {
    "people": "person, persons, ppl, pers, pax, member, members, resident, residents, occupant, "
    "occupants, inhabitants, individuals, capita, persona, personas, miembros, habitantes, "
    "integrantes, personne, personnes, membres, pessoa, pessoas, moradores, membros, watu, mtu, "
    "लोग, सदस्य, सदस्यों, व्यक्ति, जण, जना, জন, সদস্য, ಜನ, ಸದಸ್ಯರು, பேர், మంది, افراد, أشخاص, "
    "أفراد",
    "adult": "adults, adulto, adultos, adulte, adultes, watu wazima, वयस्क",
    "child": "children, sons, daughters, childs, childrens, kid, kids, niño, niños, enfant, "
    "enfants, criança, crianças, watoto, बच्चे",
    "infant": "infants, baby, babies",
    "elder": "elders, elderly, seniors",
    "man": "men, male, males, hombres, hommes, homens",
    "woman": "women, female, females, mujeres, femmes, mulheres",
    "2 adult": "couple, husband and wife, husband & wife, husband wife",
    "boy": "boys",
    "girl": "girls",
}
_OTHER = {
    "to": "till, until, through, ‐, ‑, ‒, hasta, até, au, hadi, se, से, ते, "
    "देखि, থেকে, سے, إلى, -, –, —, ~",
    "and": "plus, y, et, e, और, आणि, र, এবং, ಮತ್ತು, மற்றும், మరియు, اور, و, &, +",
    "or": "o, ou, या",
    "of": "de, du, ya, za, la, के, का, की",
    "x": "×, *",
    "about": "approx, in total, in all, altogether, aprox, appx, approximately, around, "
    "roughly, abt, nearly, almost, maybe, ca, est, estimated, usually, mostly, normally, "
    "generally, only, just, total, environ, unos, aproximadamente, cerca de, kama, लगभग, करीब, ≈",
    "yes": "true, sí, oui, sim, ndiyo, ndio, हाँ, हां, نعم",
    "none": "no, nil, nill, nothing, false, never, non, não, ninguno, ninguna, nada, nunca, "
    "aucun, aucune, jamais, nenhum, hakuna, hapana, नहीं, नाही, छैन, না, নেই, ಇಲ್ಲ, இல்லை, "
    "లేదు, نہیں, لا",
    "unknown": "na, n/a, n.a, nan, null, ?, dk, d/k, dnk, nk, nr, ns, ns/nc, ns/nr, nsp, idk, "
    "don't know, dont know, don t know, do not know, doesn't know, doesnt know, does not know, "
    "didn't know, not known, not sure, unsure, can't say, cannot say, no idea, refused, "
    "no answer, no response, not answered, not asked, not applicable, not available, missing, "
    "no sabe, no sé, ne sait pas, je ne sais pas, não sabe, não sei, sijui, hajui, pata nahi, "
    "पता नहीं, मालूम नहीं, माहित नाही, थाहा छैन, জানি না, ಗೊತ್ತಿಲ್ಲ, தெரியாது, తెలియదు, "
    "معلوم نہیں, لا أعرف",
}
UNKNOWN = _OTHER.pop("unknown")
"""Whole answers that mean "not known"."""
WORDS = _TIME | _VOLUME | _PEOPLE | _OTHER

NUMBER_FOLLOWS = "siku|wiki|mara|saa|masaa|dakika|lita|pipa|mapipa|madumu|ndoo"
"""Swahili puts a number after its noun."""
