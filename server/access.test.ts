import { expect, it } from 'vitest';
import { accessPolicy } from './access';

it('beyond loopback, admits its own pages but not those of the visitor’s machine', () => {
  const access = accessPolicy('0.0.0.0', []);
  expect(access.allowsHost('room.test:8080')).toBe(true);
  expect(access.allowsOrigin('http://room.test:8080', 'room.test:8080')).toBe(true);
  expect(access.allowsOrigin('http://room.test:9090', 'room.test:8080')).toBe(false);
  expect(access.allowsOrigin('http://localhost:8080', 'room.test:8080')).toBe(false);
});

it('on loopback, answers to loopback names and to those of listed origins', () => {
  const { allowsHost } = accessPolicy('::1', ['https://meet.test']);
  const hosts = ['[::1]:80', 'LOCALHOST', 'meet.test', 'other.test', 'localhost.other.test', '[', undefined];
  expect(hosts.filter(allowsHost)).toEqual(['[::1]:80', 'LOCALHOST', 'meet.test']);
});
