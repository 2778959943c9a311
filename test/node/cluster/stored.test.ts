import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { encodeModel } from '../../../src/api/model.js';
import { trainChecked } from '../../../src/api/train.js';
import { unpack } from '../../../src/base/container.js';
import { unpacked } from '../../../src/node/cluster/stored.js';
import { SHARE_FILE, TREEBANK_FILE } from '../../../src/node/cluster/train-task.js';

const keys = JSON.parse(
  readFileSync(new URL('../../fixtures/release-0.1.0/cluster.json', import.meta.url), 'utf8'),
);

test("the grammars that the first release's worker trained make the model of one machine", async () => {
  const { id, settings } = JSON.parse(keys['espalier:run:trained'].hash.record);
  const payload = Buffer.from(keys[`espalier:payload:${id}`].string, 'base64');
  const { trees } = JSON.parse(unpack(TREEBANK_FILE, new Uint8Array(payload)).trees);
  const delegate = async (share) => {
    const { data, returnvalue } = keys[`espalier:train-0.1.0:${id}.${share.index}`].hash;
    expect(JSON.parse(unpacked(JSON.parse(data).body))).toEqual(share);
    return unpack(SHARE_FILE, new Uint8Array(unpacked(JSON.parse(returnvalue)))).finished;
  };
  const joined = encodeModel(await trainChecked(trees, { ...settings, delegate }));
  const alone = encodeModel(await trainChecked(trees, settings));
  expect(Buffer.from(joined).equals(alone)).toBe(true);
  expect.assertions(3);
});
