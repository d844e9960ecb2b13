/**
 * Lets Lune's Linux binary load on a glibc older than 2.39, such as Debian 12's.
 *
 * Four symbols ask for the newer versions. Two are weak, and Lune does without them. The other two are
 * the C23 spellings of `strtoul` and `strtoull`, which every glibc has under their plain names.
 */

const SECTION = { symbols: 11, versionNeeds: 0x6ffffffe, symbolVersions: 0x6fffffff };
const SYMBOL_SIZE = 24;
const UNVERSIONED = 1;
const TOO_NEW = ["GLIBC_2.38", "GLIBC_2.39"];
const C23_PREFIX = "__isoc23_";

interface Section {
	offset: number;
	size: number;
	link: number;
	count: number;
}

function readSections(elf: Buffer): Array<Section & { type: number }> {
	const first = Number(elf.readBigUInt64LE(0x28));
	return Array.from({ length: elf.readUInt16LE(0x3c) }, (_, index) => {
		const header = first + index * elf.readUInt16LE(0x3a);
		return {
			type: elf.readUInt32LE(header + 4),
			offset: Number(elf.readBigUInt64LE(header + 24)),
			size: Number(elf.readBigUInt64LE(header + 32)),
			link: elf.readUInt32LE(header + 40),
			count: elf.readUInt32LE(header + 44),
		};
	});
}

/** The offsets of the version records, grouped by the library that they ask of. */
function readVersionRecords(elf: Buffer, needs: Section): number[][] {
	const libraries: number[][] = [];
	for (let need = needs.offset; libraries.length < needs.count; need += elf.readUInt32LE(need + 12)) {
		const records: number[] = [];
		let record = need + elf.readUInt32LE(need + 8);
		while (records.length < elf.readUInt16LE(need + 2)) {
			records.push(record);
			record += elf.readUInt32LE(record + 12);
		}
		libraries.push(records);
	}
	return libraries;
}

/** Returns a copy of a 64-bit little-endian ELF binary that no longer asks for glibc 2.38 or 2.39. */
export function forOlderGlibc(original: Buffer): Buffer {
	const elf = Buffer.from(original);
	const sections = readSections(elf);
	const find = (type: number): Section => {
		const section = sections.find((candidate) => candidate.type === type);
		if (!section) throw new Error(`The Lune binary has no ELF section of type ${type}.`);
		return section;
	};
	const symbols = find(SECTION.symbols);
	const nameAt = (pointer: number): string => {
		const start = sections[symbols.link].offset + elf.readUInt32LE(pointer);
		return elf.toString("latin1", start, elf.indexOf(0, start));
	};

	const droppedVersions = new Set<number>();
	for (const records of readVersionRecords(elf, find(SECTION.versionNeeds))) {
		const tooNew = records.filter((record) => TOO_NEW.includes(nameAt(record + 8)));
		const [older] = records.filter((record) => !tooNew.includes(record));
		for (const record of tooNew) {
			droppedVersions.add(elf.readUInt16LE(record + 6));
			elf.copy(elf, record, older, older + 4); // the hash
			elf.copy(elf, record + 8, older + 8, older + 12); // the name
		}
	}

	const versions = find(SECTION.symbolVersions);
	for (let index = 0; index < symbols.size / SYMBOL_SIZE; index++) {
		const version = versions.offset + index * 2;
		if (!droppedVersions.has(elf.readUInt16LE(version))) continue;
		elf.writeUInt16LE(UNVERSIONED, version);
		const symbol = symbols.offset + index * SYMBOL_SIZE;
		if (nameAt(symbol).startsWith(C23_PREFIX)) {
			elf.writeUInt32LE(elf.readUInt32LE(symbol) + C23_PREFIX.length, symbol);
		}
	}
	return elf;
}
