/** Codes word vectors as a guide stores them, so that a student learns from just those values. */
import { writeFileSync } from 'node:fs';
import { program } from 'commander';
import { encodeVectors } from '../../dist/guide/features.js';
import { readVectors } from '../../dist/node/model/read-vectors.js';

program.argument('<vectors>', "in GloVe's text format").requiredOption('-o <json>').parse();
const { keys, dimensions, values } = encodeVectors(await readVectors(program.args[0]));
const coded = { keys: [...keys], dimensions, values: Buffer.from(values).toString('hex') };
writeFileSync(program.opts().o, JSON.stringify(coded));
