//! What a column's name says about it.

/// Lists of words have spaces between them.
pub(super) fn is_among(list: &str, word: &str) -> bool {
    list.split_ascii_whitespace().any(|known| known == word)
}

const LONGITUDE: &str = "longitude longitudine longitud long lon lng länge laenge längengrad
    laengengrad lengte lengtegraad lengdegrad længdegrad pituusaste długość dlugosc délka boylam
    bujur долгота довгота 経度 经度 經度 경도";
const LATITUDE: &str = "latitude latitudine latitud lat breite breitengrad breedte breedtegraad
    breddegrad leveysaste szerokość szerokosc šířka enlem lintang широта 緯度 纬度 위도";

/// The words for x and y. If a name has several, the earlier ones count: `Longitude (X)`.
const AXES: [[&str; 2]; 5] = [
    [LONGITUDE, LATITUDE],
    ["easting eastings rechtswert ostwert", "northing northings hochwert nordwert"],
    ["x", "y"],
    ["east ost est este leste øst öst", "north nord norte"],
    ["e", "n"],
];

const DEGREES: &str = "d dd deg degs degree degrees grad grados degrés gradi graus";
const MINUTES: &str = "m mm min mins minute minutes minuten minutos minuti";
const SECONDS: &str = "s ss sec secs second seconds sek sekunden secondes seg segundos secondi";
const LETTERS: &str = "h hem hemi hemisphere dir direction ref ns ew";
const PACKED: &str = "dm ddm dmm dms ddmm dddmm ddmmss dddmmss mmss";
const NOISE: &str = "dec decimal wgs 84 in geo geogr geografische geographische geographic";

/// For x and for y, the words for the positive and the negative side.
const SIDES: [[&str; 2]; 2] = [
    ["e east ost östliche est este leste", "w west westliche ouest oeste ovest"],
    ["n north nord nördliche norte", "s south süd südliche sud sur sul"],
];

/// The axis of a hemisphere's letter or name, and whether it is the negative side.
pub(super) fn hemisphere(word: &str) -> Option<(usize, bool)> {
    let word = word.to_lowercase();
    let side = |axis: usize| SIDES[axis].iter().position(|side| is_among(side, &word));
    (0..2).find_map(|axis| Some((axis, side(axis)? == 1)))
}

/// A column that completes one of whole degrees.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Part {
    Minutes,
    Seconds,
    Letter,
}

pub(super) struct Heading {
    /// In lower case, letters and digits only, and without a unit in brackets.
    pub plain: String,
    /// The words other than that of the axis.
    words: Vec<String>,
    /// The row of [`AXES`], and 0 for x or 1 for y.
    pub axis: Option<(usize, usize)>,
}

impl Heading {
    pub fn of(name: &str) -> Self {
        let name: String = name.trim().chars().take(100).collect();
        let plain = words(name.split(['(', '[']).next().unwrap_or_default()).concat();
        let mut words = words(&name);
        let axis = take_axis(&mut words);
        Self { plain, words, axis }
    }

    pub fn is_degrees(&self) -> bool {
        self.axis.is_some_and(|(family, _)| family == 0)
    }

    pub fn has(&self, list: &str) -> bool {
        self.words.iter().any(|word| is_among(list, word))
    }

    /// What tells one pair of columns from another: `deploy`, of `Deploy Lat (°N)`.
    pub fn qualifier(&self) -> String {
        let is_of_angle = |word: &str| {
            [DEGREES, MINUTES, SECONDS, LETTERS, PACKED, "o"]
                .iter()
                .any(|list| is_among(list, word))
                || hemisphere(word).is_some()
        };
        let is_noise = |word| is_among(NOISE, word) || (self.is_degrees() && is_of_angle(word));
        self.words.iter().map(String::as_str).filter(|word| !is_noise(word)).collect()
    }

    pub fn part(&self) -> Option<Part> {
        let parts = [(LETTERS, Part::Letter), (MINUTES, Part::Minutes), (SECONDS, Part::Seconds)];
        parts.iter().find(|(list, _)| self.has(list) && !self.has(DEGREES)).map(|found| found.1)
    }

    /// Whether this is nothing but the name of a part, such as `min`.
    pub fn is_bare(&self, part: Part) -> bool {
        self.words.len() == 1 && self.axis.is_none() && self.part() == Some(part)
    }

    /// Whether this holds a part of the angle whose degrees are in `whole`.
    pub fn completes(&self, whole: &Self, all: &[Self]) -> bool {
        let is_akin =
            |other: &Self| other.axis == self.axis && other.qualifier() == self.qualifier();
        let has_minutes = |other: &Self| other.part() == Some(Part::Minutes) && is_akin(other);
        let is_maximum = |other: &Self| other.axis == self.axis && other.has("max");
        self.is_degrees()
            && self.part().is_some()
            && whole.part().is_none()
            && is_akin(whole)
            && match self.part() {
                // `lat_min` may stand beside `lat_max`, and `lat_s` may mean south.
                Some(Part::Minutes) => !all.iter().any(is_maximum),
                Some(Part::Seconds) => all.iter().any(has_minutes),
                _ => true,
            }
    }

    /// Whether the name promises minutes within each value.
    pub fn has_minutes_inside(&self) -> bool {
        self.has(PACKED) || (self.has(DEGREES) && self.has(MINUTES))
    }

    /// Whether the values count west or south. `Longitude (E/W)` says no such thing.
    pub fn is_negative(&self, axis: usize) -> bool {
        self.has(SIDES[axis][1]) && !self.has(SIDES[axis][0]) && !self.has_minutes_inside()
    }
}

/// Cuts at punctuation, before a capital, and between letters and digits: `GPSLat2` has three.
fn words(name: &str) -> Vec<String> {
    let letters: Vec<char> = name.chars().map(|c| if c == 'º' { '°' } else { c }).collect();
    let mut words: Vec<String> = Vec::new();
    for (index, letter) in letters.iter().enumerate().filter(|(_, c)| c.is_alphanumeric()) {
        let before = index.checked_sub(1).map_or(' ', |before| letters[before]);
        let starts_word = letter.is_uppercase()
            && (before.is_lowercase() || letters.get(index + 1).is_some_and(|c| c.is_lowercase()));
        let goes_on =
            before.is_alphanumeric() && before.is_numeric() == letter.is_numeric() && !starts_word;
        match words.last_mut().filter(|_| goes_on) {
            Some(word) => word.extend(letter.to_lowercase()),
            None => words.push(letter.to_lowercase().collect()),
        }
    }
    words
}

/// Takes the word that names an axis out of `words`. It may be glued to another, as in `STARTLAT`.
fn take_axis(words: &mut Vec<String>) -> Option<(usize, usize)> {
    for (family, lists) in AXES.iter().enumerate() {
        for index in 0..words.len() {
            if let Some(axis) = lists.iter().position(|list| is_among(list, &words[index])) {
                words.remove(index);
                return Some((family, axis));
            }
        }
        // Single letters would be found in any word.
        let known = |axis: usize| lists[axis].split_whitespace().map(move |word| (axis, word));
        for (axis, known) in known(0).chain(known(1)).filter(|_| family < 2) {
            for word in words.iter_mut() {
                if let Some(rest) = word.strip_suffix(known).or(word.strip_prefix(known)) {
                    *word = rest.to_owned();
                    return Some((family, axis));
                }
            }
        }
    }
    None
}

/// Whether a column with both coordinates has y first, if its name tells: `lat_lon`, `Position (x, y)`.
pub(super) fn has_y_first(name: &str) -> Option<bool> {
    let words = words(name);
    let text = words.concat();
    let find = |list: &str| list.split_whitespace().filter_map(|word| text.find(word)).min();
    let place = |list: &str| words.iter().position(|word| is_among(list, word));
    let by_letters = || place("x xy").zip(place("y xy")).or(place("yx").map(|_| (1, 0)));
    find(LONGITUDE).zip(find(LATITUDE)).or_else(by_letters).map(|(x, y)| y < x)
}
